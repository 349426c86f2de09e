classdef NimmoProblem < PROBLEM
%NIMMOPROBLEM A PlatEMO problem whose objectives "nimmo validate" computes.
%   Its parameters are the function evaluate and the two bounds. PlatEMO's own
%   UserProblem would evaluate extra points, which count against the budget.

    methods
        function obj = NimmoProblem(varargin)
            obj@PROBLEM(varargin{:});
        end

        function Setting(obj)
            [~, obj.lower, obj.upper] = obj.parameter{:};
            obj.encoding = ones(1, obj.D);  % real variables
        end

        function PopObj = CalObj(obj, PopDec)
            evaluate = obj.parameter{1};
            PopObj = evaluate(PopDec);
        end
    end
end
