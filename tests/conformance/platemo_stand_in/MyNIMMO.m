classdef MyNIMMO < handle
% A stand-in for an ALGORITHM of PlatEMO. It only samples, since the adapter is under test.
    properties
        parameter
        save
        outputFcn
        result
    end
    methods
        function obj = MyNIMMO(varargin)
            for k = 1:2:nargin
                obj.(varargin{k}) = varargin{k + 1};
            end
        end
        function Solve(obj, Problem)
            assert(obj.parameter{1} < Problem.N);
            while Problem.FE < Problem.maxFE
                shares = rand(Problem.N, Problem.D);
                Population = Problem.Evaluation(Problem.lower + shares .* (Problem.upper - Problem.lower));
                obj.result = {Problem.FE, Population};
                show = obj.outputFcn;
                show(obj, Problem);
            end
        end
    end
end
