/* NIMMO in C, speaking the line protocol of docs/protocol.md.
 *
 *     cc -O2 nimmo.c -o nimmo-c -lm
 *     nimmo validate --command ./nimmo-c
 *
 * Only evaluate() and main() concern the protocol. Row mu of X and F is the child.
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_MU 1000
#define MAX_WIDTH 100

static int D, M, mu, T;
static double xl[MAX_WIDTH], xu[MAX_WIDTH], X[MAX_MU + 1][MAX_WIDTH], F[MAX_MU + 1][MAX_WIDTH];
static uint64_t state;

static double uniform(void) { /* a congruential generator, its high bits mixed down */
    uint64_t z = state = state * 6364136223846793005u + 1442695040888963407u;
    z = (z ^ z >> 32) * 6364136223846793005u;
    return ((z ^ z >> 29) >> 11) * 0x1p-53;
}

static void read_numbers(double *into, int n) {
    for (int k = 0; k < n; k++)
        if (scanf("%lf", into + k) != 1) exit(1);
}

static void evaluate(int row) {
    printf("eval");
    for (int j = 0; j < D; j++) printf(" %.17g", X[row][j]);
    printf("\n");
    fflush(stdout);
    read_numbers(F[row], M);
}

static void make_child(void) {
    int a = uniform() * mu, b = (a + 1 + (int)(uniform() * (mu - 1))) % mu;
    for (int j = 0; j < D; j++) {
        double x = X[a][j], low = fmin(x, X[b][j]), high = fmax(x, X[b][j]), d = high - low;
        if (uniform() < 0.5 && d > 1e-14) { /* SBX: one of the two children's values */
            int up = uniform() < 0.5;
            double alpha = 2 - pow(1 + 2 * (up ? xu[j] - high : low - xl[j]) / d, -21);
            double r = uniform() * alpha, beta = pow(r <= 1 ? r : 1 / (2 - r), 1.0 / 21);
            x = fmin(fmax((low + high + (up ? beta : -beta) * d) / 2, xl[j]), xu[j]);
        }
        if (uniform() * D < 1 && xu[j] > xl[j]) { /* polynomial mutation */
            int up = uniform() < 0.5;
            double width = xu[j] - xl[j], room = (up ? xu[j] - x : x - xl[j]) / width, r = uniform();
            double step = 1 - pow(r + (1 - r) * pow(1 - room, 21), 1.0 / 21);
            x = fmin(fmax(x + (up ? step : -step) * width, xl[j]), xu[j]);
        }
        X[mu][j] = x;
    }
}

static int worst_near_child(void) {
    double d[MAX_MU], range[MAX_WIDTH], largest = -1;
    int R[MAX_MU + 1], worst = mu;
    for (int k = 0; k < mu; k++) { /* keep R sorted by distance */
        d[k] = 0;
        for (int j = 0; j < D; j++)
            if (xu[j] > xl[j]) d[k] += pow((X[k][j] - X[mu][j]) / (xu[j] - xl[j]), 2);
        int place = k < T ? k : T;
        for (; place > 0 && d[R[place - 1]] > d[k]; place--) R[place] = R[place - 1];
        R[place] = k;
    }
    R[T] = mu;
    for (int i = 0; i < M; i++) {
        double low = F[mu][i], high = low;
        for (int k = 0; k < T; k++) low = fmin(low, F[R[k]][i]), high = fmax(high, F[R[k]][i]);
        range[i] = high > low ? high - low : 1;
    }
    for (int x = 0; x <= T; x++) { /* after scaling, I_max is 1 */
        double fitness = 0;
        for (int y = 0; y <= T; y++) {
            double epsilon = -1;
            for (int i = 0; i < M; i++) epsilon = fmax(epsilon, (F[R[y]][i] - F[R[x]][i]) / range[i]);
            if (y != x) fitness += exp(-epsilon / 0.05);
        }
        if (fitness > largest) largest = fitness, worst = R[x];
    }
    return worst;
}

static void optimize(long max_evals) {
    for (int k = 0; k < mu; k++) {
        for (int j = 0; j < D; j++) X[k][j] = xl[j] + uniform() * (xu[j] - xl[j]);
        evaluate(k);
    }
    for (long spent = mu; spent < max_evals; spent++) {
        make_child();
        evaluate(mu);
        int worst = worst_near_child();
        for (int j = 0; j < D; j++) X[worst][j] = X[mu][j];
        for (int i = 0; i < M; i++) F[worst][i] = F[mu][i];
    }
}

int main(void) {
    long max_evals, seed;
    printf("nimmo 1 optimize\n");
    fflush(stdout);
    while (scanf(" optimize %d", &D) == 1 && D <= MAX_WIDTH) {
        read_numbers(xl, D);
        read_numbers(xu, D);
        if (scanf("%d %d %d %ld %ld", &M, &mu, &T, &max_evals, &seed) != 5) return 1;
        if (M > MAX_WIDTH || mu > MAX_MU) return 1;
        state = seed;
        optimize(max_evals);
        printf("result");
        for (int k = 0; k < mu; k++)
            for (int j = 0; j < D; j++) printf(" %.17g", X[k][j]);
        printf("\n");
        fflush(stdout);
    }
    return 0;
}
