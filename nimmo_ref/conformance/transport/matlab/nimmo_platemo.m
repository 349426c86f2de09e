function X = nimmo_platemo(algorithm, parameters, evaluate, xl, xu, n_obj, mu, max_evals)
%NIMMO_PLATEMO Run a PlatEMO algorithm on the problem that "nimmo validate" gives.
%   X = NIMMO_PLATEMO(@MyNIMMO, {T}, evaluate, xl, xu, n_obj, mu, max_evals)
%   returns the variables of the final population, a member in each row. The
%   cell holds the parameters that the algorithm reads with ParameterSet, in
%   their order. PlatEMO's folders must be on the path.

    if ~exist('PROBLEM', 'file')
        error('nimmo:platemo', 'PlatEMO is not on the path. Call addpath(genpath(FOLDER)) first');
    end
    problem = NimmoProblem('N', mu, 'M', n_obj, 'D', numel(xl), 'maxFE', max_evals, ...
        'parameter', {evaluate, xl, xu});
    solver = algorithm('parameter', parameters, 'save', 1, 'outputFcn', @(varargin) []);
    solver.Solve(problem);
    snapshots = solver.result;
    X = decs(snapshots{end});
end
