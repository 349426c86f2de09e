/*
 * NIMMO in object-oriented Java 17, in the manner of jMetal: Solution objects, operator classes
 * and java.util.Random. It runs as a single source file (java Nimmo.java), speaks the line
 * protocol of docs/validate.md and offers every function but evaluate. It uses freedoms that the
 * manual calls legal: the population is shuffled at every step, the child is kept at a tie, and
 * SBX's first child takes the variables that are not recombined from the second parent. It was
 * written by a model from the docs alone, and shares no code with the project.
 */

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

public class Nimmo {
    private static final double KAPPA = 0.05;
    private static final double DISTRIBUTION_INDEX = 20;
    private static final Iterator<String> INPUT =
            new BufferedReader(new InputStreamReader(System.in)).lines().iterator();

    public static void main(String[] args) {
        System.out.println(
                "nimmo 1 optimize select fitness epsilon crossover mutate igd igdx cover_rate psp");
        while (INPUT.hasNext()) {
            try {
                send("result", answer(new Message(INPUT.next())));
            } catch (RuntimeException fault) {
                System.out.println("error " + fault);
            }
        }
    }

    private static double[] answer(Message in) {
        String function = in.word();
        return switch (function) {
            case "optimize" -> optimize(in);
            case "select" -> new double[] {select(in)};
            case "fitness" -> {
                int n = in.integer(), m = in.integer();
                double[][] objectives = in.matrix(n, m);
                yield new EpsilonFitness(in.number()).execute(objectives);
            }
            case "epsilon" -> {
                int m = in.integer();
                yield new double[] {EpsilonFitness.epsilon(in.vector(m), in.vector(m))};
            }
            case "crossover" -> {
                int d = in.integer();
                double[] first = in.vector(d), second = in.vector(d);
                yield new SbxCrossover(in.bounds(d), DISTRIBUTION_INDEX, new Random(in.integer()))
                        .execute(first, second);
            }
            case "mutate" -> {
                int d = in.integer();
                double[] x = in.vector(d);
                yield new PolynomialMutation(
                        in.bounds(d), DISTRIBUTION_INDEX, new Random(in.integer())).execute(x);
            }
            case "igd", "igdx" -> new double[] {in.indicators().igd()};
            case "cover_rate" -> new double[] {in.indicators().coverRate()};
            case "psp" -> new double[] {in.indicators().psp()};
            default -> throw new IllegalArgumentException("no function " + function);
        };
    }

    private static double[] optimize(Message in) {
        Bounds bounds = in.bounds(in.integer());
        int m = in.integer(), mu = in.integer(), t = in.integer(), maxEvaluations = in.integer();
        Random random = new Random(in.integer());
        Problem problem = new Problem(bounds, x -> {
            send("eval", x);
            return new Message(INPUT.next()).vector(m);
        });
        Algorithm algorithm = new Algorithm(problem, random,
                new SbxCrossover(bounds, DISTRIBUTION_INDEX, random),
                new PolynomialMutation(bounds, DISTRIBUTION_INDEX, random),
                new NichingReplacement(bounds, t, new EpsilonFitness(KAPPA)));
        return algorithm.execute(mu, maxEvaluations).stream()
                .flatMapToDouble(solution -> Arrays.stream(solution.variables())).toArray();
    }

    private static int select(Message in) {
        int n = in.integer(), d = in.integer(), m = in.integer();
        double[][] x = in.matrix(n, d), f = in.matrix(n, m);
        return new NichingReplacement(in.bounds(d), in.integer(), new EpsilonFitness(in.number()))
                .worst(IntStream.range(0, n).mapToObj(i -> new Solution(x[i], f[i])).toList());
    }

    private static void send(String keyword, double[] numbers) {
        StringJoiner line = new StringJoiner(" ").add(keyword);
        for (double number : numbers) line.add(String.format(Locale.ROOT, "%.17g", number));
        System.out.println(line); // System.out flushes at each line
    }
}

/** One line of the protocol, read from left to right. */
class Message {
    private final Iterator<String> words;

    Message(String line) { words = List.of(line.trim().split("\\s+")).iterator(); }

    String word() { return words.next(); }

    int integer() { return Integer.parseInt(word()); }

    double number() {
        double value = Double.parseDouble(word());
        if (!Double.isFinite(value)) throw new NumberFormatException("not finite: " + value);
        return value;
    }

    double[] vector(int n) { return IntStream.range(0, n).mapToDouble(i -> number()).toArray(); }

    double[][] matrix(int rows, int columns) {
        return Stream.generate(() -> vector(columns)).limit(rows).toArray(double[][]::new);
    }

    Bounds bounds(int d) { return new Bounds(vector(d), vector(d)); }

    QualityIndicators indicators() {
        int n = integer(), r = integer(), columns = integer();
        return new QualityIndicators(matrix(n, columns), matrix(r, columns));
    }
}

record Solution(double[] variables, double[] objectives) {}

/** A box, in the space of the variables or of the objectives. */
record Bounds(double[] lower, double[] upper) {
    static Bounds around(double[][] points) {
        Bounds box = new Bounds(points[0].clone(), points[0].clone());
        for (int i = 0; i < box.size(); i++) {
            DoubleSummaryStatistics column = new DoubleSummaryStatistics();
            for (double[] point : points) column.accept(point[i]);
            box.lower[i] = column.getMin();
            box.upper[i] = column.getMax();
        }
        return box;
    }

    int size() { return lower.length; }

    double width(int i) { return upper[i] - lower[i]; }

    double repair(int i, double value) { return Math.max(lower[i], Math.min(upper[i], value)); }

    /** A length along side i, as a share of that side; 0 if the side is a point. */
    double share(int i, double length) { return width(i) > 0 ? length / width(i) : 0; }

    double[] normalize(double[] point) {
        return IntStream.range(0, size()).mapToDouble(i -> share(i, point[i] - lower[i])).toArray();
    }

    double distance(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < size(); i++) sum += Math.pow(share(i, a[i] - b[i]), 2);
        return Math.sqrt(sum);
    }
}

record Problem(Bounds bounds, UnaryOperator<double[]> function) {
    Solution evaluate(double[] x) { return new Solution(x, function.apply(x)); }

    Solution createSolution(Random random) {
        double[] x = new double[bounds.size()];
        Arrays.setAll(x,
                i -> bounds.repair(i, bounds.lower()[i] + random.nextDouble() * bounds.width(i)));
        return evaluate(x);
    }
}

record Algorithm(Problem problem, Random random, SbxCrossover crossover,
        PolynomialMutation mutation, NichingReplacement replacement) {
    List<Solution> execute(int mu, int maxEvaluations) {
        List<Solution> population = new ArrayList<>();
        while (population.size() < mu) population.add(problem.createSolution(random));
        for (int evaluations = mu; evaluations < maxEvaluations; evaluations++) {
            Collections.shuffle(population, random); // so the first two are a uniform pair
            double[] child =
                    crossover.execute(population.get(0).variables(), population.get(1).variables());
            population.add(problem.evaluate(mutation.execute(child)));
            population.remove(replacement.worst(population));
        }
        return population;
    }
}

/** Deb's bounded SBX. Only the first child is made. */
record SbxCrossover(Bounds bounds, double eta, Random random) {
    double[] execute(double[] first, double[] second) {
        double[] child = second.clone();
        for (int i = 0; i < child.length; i++) {
            double a = Math.min(first[i], second[i]), b = Math.max(first[i], second[i]), d = b - a;
            if (random.nextDouble() >= 0.5 || d <= 1e-14) continue;
            double r = random.nextDouble();
            double spread = random.nextBoolean()
                    ? -beta(a - bounds.lower()[i], d, r) : beta(bounds.upper()[i] - b, d, r);
            child[i] = bounds.repair(i, (a + b + spread * d) / 2);
        }
        return child;
    }

    private double beta(double gap, double d, double r) {
        double e = eta + 1, alpha = 2 - Math.pow(1 + 2 * gap / d, -e);
        return r * alpha <= 1 ? Math.pow(r * alpha, 1 / e) : Math.pow(2 - r * alpha, -1 / e);
    }
}

/** Deb's bounded polynomial mutation, at the rate 1/D. */
record PolynomialMutation(Bounds bounds, double eta, Random random) {
    double[] execute(double[] parent) {
        double[] x = parent.clone();
        for (int i = 0; i < x.length; i++) {
            if (random.nextDouble() >= 1.0 / x.length) continue;
            double p = bounds.share(i, x[i] - bounds.lower()[i]);
            double r = random.nextDouble(), e = eta + 1;
            double s = r <= 0.5
                    ? Math.pow(2 * r + (1 - 2 * r) * Math.pow(1 - p, e), 1 / e) - 1
                    : 1 - Math.pow(2 * (1 - r) + (2 * r - 1) * Math.pow(p, e), 1 / e);
            x[i] = bounds.repair(i, x[i] + s * bounds.width(i));
        }
        return x;
    }
}

/** The child competes with its nearest neighbours in the space of the variables. */
record NichingReplacement(Bounds bounds, int neighbours, EpsilonFitness fitness) {
    /** The index of the solution to discard. The child is the last, and survives a tie. */
    int worst(List<Solution> union) {
        int child = union.size() - 1;
        double[] centre = union.get(child).variables();
        double[] distance =
                union.stream().mapToDouble(s -> bounds.distance(s.variables(), centre)).toArray();
        Stream<Integer> nearest = IntStream.range(0, child).boxed()
                .sorted(Comparator.comparingDouble(i -> distance[i])).limit(neighbours);
        List<Integer> niche = Stream.concat(nearest, Stream.of(child)).toList();
        double[] values = fitness.execute(
                niche.stream().map(i -> union.get(i).objectives()).toArray(double[][]::new));
        int worst = 0;
        for (int i = 1; i < values.length; i++) {
            if (values[i] > values[worst]) worst = i;
        }
        return niche.get(worst);
    }
}

/** The fitness from the additive epsilon indicator; smaller is better. */
record EpsilonFitness(double kappa) {
    static double epsilon(double[] a, double[] b) {
        double largest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < a.length; i++) largest = Math.max(largest, a[i] - b[i]);
        return largest;
    }

    double[] execute(double[][] objectives) {
        int n = objectives.length;
        double[][] scaled = Arrays.stream(objectives)
                .map(Bounds.around(objectives)::normalize).toArray(double[][]::new);
        double[][] indicator = new double[n][n];
        double largest = 0;
        for (int y = 0; y < n; y++) {
            for (int x = 0; x < n; x++) {
                indicator[y][x] = epsilon(scaled[y], scaled[x]);
                largest = Math.max(largest, Math.abs(indicator[y][x]));
            }
        }
        double scale = largest > 0 ? kappa * largest : 1; // equal rows all tie, at n - 1
        double[] fitness = new double[n];
        for (int y = 0; y < n; y++) {
            for (int x = 0; x < n; x++) {
                if (y != x) fitness[x] += Math.exp(-indicator[y][x] / scale);
            }
        }
        return fitness;
    }
}

record QualityIndicators(double[][] set, double[][] reference) {
    double igd() {
        return Arrays.stream(reference).mapToDouble(this::distanceToSet).average().orElseThrow();
    }

    double coverRate() {
        Bounds found = Bounds.around(set), wanted = Bounds.around(reference);
        double rate = 1;
        for (int i = 0; i < wanted.size(); i++) {
            double overlap = Math.min(found.upper()[i], wanted.upper()[i])
                    - Math.max(found.lower()[i], wanted.lower()[i]);
            double share = wanted.width(i) > 0 ? wanted.share(i, Math.max(0, overlap)) : 1;
            rate *= Math.pow(share, 1.0 / wanted.size()); // (share^2)^(1/2D)
        }
        return rate;
    }

    double psp() {
        double igdx = igd();
        return igdx == 0 ? Double.POSITIVE_INFINITY : coverRate() / igdx;
    }

    private double distanceToSet(double[] target) {
        double least = Double.POSITIVE_INFINITY;
        for (double[] point : set) {
            double sum = 0;
            for (int i = 0; i < point.length; i++) sum += Math.pow(point[i] - target[i], 2);
            least = Math.min(least, sum);
        }
        return Math.sqrt(least);
    }
}
