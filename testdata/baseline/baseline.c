/* A straightforward simulator of the reversing protocol with forward-first ties,
 * against which the engine's speed is measured: one thread, one bit for each
 * node, and one queue of callers for each mode. Within a mode it ignores the
 * order of trials, so for R > 1 it is fit only for timing.
 *
 * Usage: baseline N R RUNS, with N from 2 to 2^32 - 1. Prints the mean of T.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct forward { uint32_t target, anchor, trial; };
struct backward { uint32_t target, trial; };

static uint64_t *bits;
static struct forward *forwards;
static struct backward *backwards[2];
static uint32_t *randoms[2]; /* the trial that each is about to begin */

static void *allocate(size_t count, size_t size) {
    void *p = calloc(count, size);
    if (!p) {
        perror("baseline");
        exit(1);
    }
    return p;
}

/* SplitMix64, scaled to n. */
static inline uint32_t draw(uint64_t *state, uint32_t n) {
    uint64_t x = (*state += UINT64_C(0x9e3779b97f4a7c15));
    x ^= x >> 30, x *= UINT64_C(0xbf58476d1ce4e5b9);
    x ^= x >> 27, x *= UINT64_C(0x94d049bb133111eb);
    x ^= x >> 31;
    return (uint32_t)(((unsigned __int128)x * n) >> 64);
}

/* Informs v, and tells whether that was news. */
static inline int claim(uint32_t v) {
    uint64_t *word = &bits[v >> 6], bit = UINT64_C(1) << (v & 63);
    if (*word & bit) return 0;
    *word |= bit;
    return 1;
}

static inline uint32_t after(uint32_t v, uint32_t n) { return v == n - 1 ? 0 : v + 1; }
static inline uint32_t before(uint32_t v, uint32_t n) { return (v == 0 ? n : v) - 1; }

static int broadcast(uint32_t n, uint32_t trials, uint64_t *state) {
    memset(bits, 0, ((size_t)n + 63) / 64 * sizeof *bits);
    claim(0);
    forwards[0] = (struct forward){1, 0, 1};
    size_t informed = 1, nf = 1, nb = 0, nr = 0;
    int t = 0;
    while (informed < n) {
        const struct backward *back = backwards[t & 1];
        const uint32_t *random = randoms[t & 1];
        t++;
        struct backward *next_back = backwards[t & 1];
        uint32_t *next_random = randoms[t & 1];
        size_t f = 0, b = 0, r = 0, fresh = 0;

        for (size_t i = 0; i < nf; i++) {
            struct forward c = forwards[i];
            if (claim(c.target)) fresh++, forwards[f++] = (struct forward){after(c.target, n), c.anchor, c.trial};
            else next_back[b++] = (struct backward){before(c.anchor, n), c.trial};
        }
        for (size_t i = 0; i < nb; i++) {
            struct backward c = back[i];
            if (claim(c.target)) fresh++, next_back[b++] = (struct backward){before(c.target, n), c.trial};
            else if (c.trial < trials) next_random[r++] = c.trial + 1;
        }
        for (size_t i = 0; i < nr; i++) {
            uint32_t anchor = draw(state, n);
            if (claim(anchor)) fresh++, forwards[f++] = (struct forward){after(anchor, n), anchor, random[i]};
            else next_back[b++] = (struct backward){before(anchor, n), random[i]};
        }
        for (size_t i = 0; i < fresh; i++) next_random[r++] = 1;
        informed += fresh, nf = f, nb = b, nr = r;
    }
    return t;
}

int main(int argc, char **argv) {
    long long n = 0, trials = 0, runs = 0;
    if (argc == 4) n = atoll(argv[1]), trials = atoll(argv[2]), runs = atoll(argv[3]);
    if (n < 2 || n > UINT32_MAX || trials < 1 || trials > UINT32_MAX || runs < 1) {
        fputs("usage: baseline N R RUNS, with 2 <= N < 2^32, R >= 1 and RUNS >= 1\n", stderr);
        return 2;
    }
    bits = allocate((n + 63) / 64, sizeof *bits);
    forwards = allocate(n, sizeof *forwards);
    for (int i = 0; i < 2; i++) {
        backwards[i] = allocate(n, sizeof *backwards[i]);
        randoms[i] = allocate(n, sizeof *randoms[i]);
    }
    uint64_t state = 0;
    double rounds = 0;
    for (long long run = 0; run < runs; run++) rounds += broadcast(n, trials, &state);
    printf("%.4f\n", rounds / runs);
    return 0;
}
