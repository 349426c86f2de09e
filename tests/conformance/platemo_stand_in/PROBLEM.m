classdef PROBLEM < handle
% A stand-in with the part of PlatEMO 4's interface that the adapter uses.
    properties
        N
        M
        D
        maxFE
        FE = 0;
        lower
        upper
        encoding
        parameter = {};
    end
    methods
        function obj = PROBLEM(varargin)
            for k = 1:2:nargin
                obj.(varargin{k}) = varargin{k + 1};
            end
            obj.Setting();
        end
        function Population = Evaluation(obj, X)
            Population = SOLUTION(X, obj.CalObj(X));
            obj.FE = obj.FE + size(X, 1);
        end
    end
end
