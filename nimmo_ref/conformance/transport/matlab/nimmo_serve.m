function nimmo_serve()
%NIMMO_SERVE Let "nimmo validate FILE.m" call the function in FILE.m.
%   The command starts this function; you do not call it yourself. It speaks the
%   line protocol through two growing files, so it needs no standard input and
%   your code may print. The environment variables NIMMO_FUNCTION,
%   NIMMO_REQUESTS and NIMMO_REPLIES hold the three paths.

    if exist('OCTAVE_VERSION', 'builtin')
        crash_dumps_octave_core(false);
    end
    link.requests = getenv('NIMMO_REQUESTS');
    link.input = fopen(link.requests, 'r');
    link.output = fopen(getenv('NIMMO_REPLIES'), 'a');
    link.needs_flush = exist('OCTAVE_VERSION', 'builtin') > 0;  % MATLAB flushes by itself
    [folder, name] = fileparts(getenv('NIMMO_FUNCTION'));
    try
        cd(folder);
        addpath(folder);
        n_inputs = nargin(name);  % this reads the file, so a syntax error shows here
    catch failure
        say(link, ['error raised ' describe(failure)]);
        return
    end
    if n_inputs >= 0 && n_inputs < 8
        say(link, sprintf(['error found that %s has %d inputs, but it needs these 8: ' ...
            'evaluate, xl, xu, n_obj, mu, T, max_evals, seed'], name, n_inputs));
        return
    end
    say(link, 'nimmo 1 optimize');
    while true
        request = next_line(link);
        try
            say(link, optimize(link, name, sscanf(request(numel('optimize') + 1:end), '%f')'));
        catch failure
            say(link, ['error raised ' describe(failure)]);
        end
    end
end

function reply = optimize(link, name, numbers)
% The request is: D xl xu n_obj mu T max_evals seed.
    D = numbers(1);
    xl = numbers(1 + (1:D));
    xu = numbers(1 + D + (1:D));
    settings = num2cell(numbers(2 + 2 * D:end));
    [n_obj, mu, T, max_evals, seed] = settings{:};
    rng(seed, 'twister');
    X = feval(name, @(X) evaluate(link, X, D, n_obj), xl, xu, n_obj, mu, T, max_evals, seed);
    if isnumeric(X) && isreal(X) && isequal(size(X), [mu, D])
        reply = ['result' sprintf(' %.17g', X')];
    else
        reply = sprintf('error returned %s, where a real %d-by-%d matrix is needed', ...
            kind_of(X), mu, D);
    end
end

function F = evaluate(link, X, D, n_obj)
% Each row of X is a point, and each row of F its objectives.
    if ~isnumeric(X) || ~isreal(X) || isempty(X) || ~ismatrix(X) || size(X, 2) ~= D
        error('nimmo:points', 'evaluate needs a point of %d real numbers in each row, but got %s', ...
            D, kind_of(X));
    end
    say(link, ['eval' sprintf(' %.17g', X')]);
    F = reshape(sscanf(next_line(link), '%f'), n_obj, [])';
end

function say(link, line)
    fprintf(link.output, '%s\n', line);
    if link.needs_flush
        fflush(link.output);
    end
end

function line = next_line(link)
% Wait for a whole line. The two sides take turns, so no second line can follow it yet.
    line = '';
    tries = 0;
    while isempty(line) || line(end) ~= char(10)
        if tries > 3  % the answer to an evaluation often comes sooner than a pause ends
            pause(min(1e-5 * tries, 0.02));
        end
        if tries > 1000 && ~exist(link.requests, 'file')
            exit(0);  % the validation is over
        end
        tries = tries + 1;
        fseek(link.input, 0, 'cof');  % forget that the end of the file was reached
        line = [line, fread(link.input, [1, Inf], '*char')]; %#ok<AGROW>
    end
end

function text = kind_of(value)
    sizes = sprintf('%d-by-', size(value));
    text = sprintf('a %s %s', sizes(1:end - 4), class(value));
    if isnumeric(value) && ~isreal(value)
        text = [text ' with complex numbers'];
    end
end

function text = describe(failure)
% The message in one line, with the innermost place outside this adapter.
    text = strtrim(regexprep(failure.message, '\s+', ' '));
    for k = 1:numel(failure.stack)
        [~, name, extension] = fileparts(failure.stack(k).file);
        if ~isempty(name) && ~strcmp(name, 'nimmo_serve')
            text = sprintf('%s (%s%s, line %d)', text, name, extension, failure.stack(k).line);
            return
        end
    end
end
