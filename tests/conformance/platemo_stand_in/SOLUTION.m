classdef SOLUTION
% A stand-in. Octave has no arrays of objects, so one object holds many solutions.
    properties
        dec
        obj
    end
    methods
        function self = SOLUTION(X, F)
            self.dec = X;
            self.obj = F;
        end
        function X = decs(self)
            X = self.dec;
        end
        function F = objs(self)
            F = self.obj;
        end
    end
end
