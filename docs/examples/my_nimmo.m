function X = my_nimmo(evaluate, xl, xu, n_obj, mu, T, max_evals, seed)
%MY_NIMMO NIMMO in plain MATLAB, as an example for "nimmo validate my_nimmo.m".
%   evaluate(X) returns the n_obj objectives of each row of X. The bounds xl and
%   xu are rows. The result is the final population, with a member in each row.
%   The crossover is the unbounded SBX that PlatEMO also uses.

    rng(seed);
    D = numel(xl);
    width = xu - xl;
    scale = width + (width == 0);                       % a fixed variable adds no distance
    X = xl + rand(mu, D) .* width;                      % line 1
    F = evaluate(X);
    for spent = mu + 1:max_evals                        % line 2
        parents = randperm(mu, 2);                      % line 3
        u = crossover(X(parents(1), :), X(parents(2), :), xl, xu);   % line 4
        u = mutate(u, xl, xu, scale);                   % line 5
        f = evaluate(u);
        [~, order] = sort(sum(((X - u) ./ scale).^2, 2));            % lines 6-7
        near = order(1:T);                              % line 8
        [~, worst] = max(fitness([F(near, :); f], n_obj));           % lines 9-12
        if worst <= T                                   % line 13
            X(near(worst), :) = u;
            F(near(worst), :) = f;
        end
    end
end

function u = crossover(a, b, xl, xu)
% SBX with eta_c = 20. A beta of 1 keeps the value of a.
    r = rand(size(a));
    beta = (2 * min(r, 1 - r)).^(sign(0.5 - r) / 21) .* sign(rand(size(a)) - 0.5);
    beta(rand(size(a)) < 0.5) = 1;
    u = min(max((a + b) / 2 + beta .* (a - b) / 2, xl), xu);
end

function u = mutate(u, xl, xu, scale)
% Bounded polynomial mutation with p_m = 1/D and eta_m = 20.
    r = rand(size(u));
    p = (u - xl) ./ scale;
    down = (2 * r + (1 - 2 * r) .* (1 - p).^21).^(1 / 21) - 1;
    step = 1 - (2 * (1 - r) + (2 * r - 1) .* p.^21).^(1 / 21);
    step(r <= 0.5) = down(r <= 0.5);
    mutates = rand(size(u)) < 1 / numel(u);
    u = min(max(u + mutates .* step .* (xu - xl), xl), xu);
end

function values = fitness(F, n_obj)
% Equations (2) and (3). I(y, x) is in row y and column x.
    span = max(F) - min(F);
    F = (F - min(F)) ./ (span + (span == 0));           % a constant objective becomes 0
    n = size(F, 1);
    I = max(reshape(F, n, 1, n_obj) - reshape(F, 1, n, n_obj), [], 3);
    I_max = max(abs(I(:)));
    terms = exp(-I / (0.05 * (I_max + (I_max == 0))));
    values = sum(terms .* ~eye(n), 1);
end
