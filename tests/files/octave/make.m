% Writes the files of this folder: `octave make.m`. The two runs are on SYM-PART1.
save_header_format_string('# Created by Octave 7.3.0');
A = [-0.5 0; 0.5 0; 10 10];
B = [-10.5 10; -9.5 10; 0 -10];
front = [0.25 2.25; 2.25 0.25; 1 1];

function save_both(name, variables)
  save('-text', [name '.txt'], '-struct', 'variables');
  save('-v7', [name '.mat'], '-struct', 'variables');
end

save_both('cells', struct('ps', {{A, B}}, 'pf', {{front, front}}));
save_both('stack', struct('ps', cat(3, A, B), 'pf', cat(3, front, front)));
runs = struct('X', {A, B}, 'F', {front, front}, 'seed', {11, 12}, 'seconds', {0.5, 0.7});
save_both('struct_array', struct('runs', runs));

% A script's whole workspace after its loop over the runs, with the reference sets loaded.
w.Indicator.MyEA.PSdata = {A; B};
w.Indicator.MyEA.PFdata = {front; front};
w.Indicator.MyEA.IGDX = [8.98 9.32];
w.ps = B;
w.pf = front;
w.PS = [-1 0; -0.5 0; 0.25 0; 1 0];
w.PF = [0 4; 0.25 2.25; 1.5625 0.5625; 4 0];
w.fname = 'SYM_PART_simple';
w.text = sprintf('two lines\n# name: x');
w.names = {'a', 'bb'};
w.xl = [-20 -20];
w.xu = [20 20];
w.x = [0 1];
w.f = 3;
w.done = true;
w.counts = int32([1 2; 3 4]);
w.steps = 1:5;
w.nothing = [];
save_both('workspace', w);

% One run as an array of solutions, with a function that has captured a variable.
pop = struct('Position', num2cell(A, 2), 'Cost', num2cell(front', 1)', 'Rank', 1);
x = B;
shifted = @(v) v + x;
save('-text', 'solutions.txt', 'shifted', 'pop');
