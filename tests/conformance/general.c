/* A port of the general path, written from docs/methods.md and the source. Link it with
 * conformance/adapter.c, with -DANY_SHAPE and -DMETHOD=newton or another method of this file.
 * A real matrix is treated as a complex one. */
#include <float.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <tgmath.h>

#ifndef REAL
#define REAL double
#endif
#define EPS (sizeof(REAL) == 4 ? FLT_EPSILON : DBL_EPSILON)
#define FOR(i, n) for (int i = 0; i < (n); i++)
#define EACH(a) FOR(i, (a)->m) FOR(j, (a)->n)
#define AT(a, i, j) (a)->x[(i) * (a)->n + (j)]

typedef REAL complex Z;
typedef struct { int m, n; Z x[]; } *M;

static jmp_buf leave;  /* With 1 to refuse, or 2 if `wanted` has been set. */
static int steps, wanted_step;
static M wanted;
static _Alignas(16) char arena[1 << 28];
static size_t used;

static M zeros(int m, int n) {
    size_t size = 16 + ((size_t)m * n * sizeof(Z) + 15) / 16 * 16;
    if (used + size > sizeof arena) abort();
    M a = memset(arena + used, 0, size);
    used += size, a->m = m, a->n = n;
    return a;
}
static M identity(int m, int n) { M a = zeros(m, n); EACH(a) AT(a, i, j) = i == j; return a; }
static M part(M a, int row, int col, int m, int n) {
    M b = zeros(m, n);
    EACH(b) AT(b, i, j) = AT(a, row + i, col + j);
    return b;
}
static M combine(REAL p, M a, REAL q, M b) {
    M c = zeros(a->m, a->n);
    EACH(c) AT(c, i, j) = p * AT(a, i, j) + q * AT(b, i, j);
    return c;
}
static M times(REAL p, M a) { return combine(p, a, 0, a); }
static M shifted(M a, REAL p) { return combine(1, a, p, identity(a->m, a->n)); }
static M adjoint(M a) { M b = zeros(a->n, a->m); EACH(a) AT(b, j, i) = conj(AT(a, i, j)); return b; }
static M multiply(M a, M b) {
    M c = zeros(a->m, b->n);
    EACH(c) FOR(k, a->n) AT(c, i, j) += AT(a, i, k) * AT(b, k, j);
    return c;
}
static M gram(M a) { return multiply(adjoint(a), a); }
static M hermitian(M a) { return combine(0.5, a, 0.5, adjoint(a)); }
static M scaled(M a, int e) {
    M b = zeros(a->m, a->n);
    EACH(a) AT(b, i, j) = CMPLX(ldexp(creal(AT(a, i, j)), e), ldexp(cimag(AT(a, i, j)), e));
    return b;
}
static void swap(Z *x, Z *y) { Z t = *x; *x = *y, *y = t; }
static Z phase(Z z) { return z == 0 ? 1 : z / fabs(z); }

static REAL length(M a, int row, int j) {
    REAL total = 0;
    for (int i = row; i < a->m; i++) total = hypot(total, fabs(AT(a, i, j)));
    return total;
}
static REAL norm(M a) {
    REAL total = 0;
    FOR(j, a->n) total = hypot(total, length(a, 0, j));
    return total;
}
static REAL one_norm(M a) {
    REAL most = 0;
    FOR(j, a->n) {
        REAL sum = 0;
        FOR(i, a->m) sum += fabs(AT(a, i, j));
        if (!(sum <= most)) most = sum;
    }
    return most;
}
static REAL infinity_norm(M a) { return one_norm(adjoint(a)); }

/* Apply I - 2vv' / v'v to the columns of A. */
static void reflect(M a, M v) {
    REAL beta = 2 / creal(AT(gram(v), 0, 0));
    FOR(j, a->n) {
        Z s = 0;
        FOR(i, a->m) s += conj(AT(v, i, 0)) * AT(a, i, j);
        FOR(i, a->m) AT(a, i, j) -= beta * s * AT(v, i, 0);
    }
}

/* Return Q and set R. With `order`, pivot, and record where each column came from. */
static M qr(M a, M *r, int order[]) {
    int n = a->n, count = 0;
    M reflectors[32], q = identity(a->m, n);
    a = times(1, a);
    if (order) FOR(k, n) order[k] = k;
    FOR(k, n) {
        int best = k;
        if (order) for (int j = k; j < n; j++) if (length(a, k, j) > length(a, k, best)) best = j;
        FOR(i, a->m) swap(&AT(a, i, k), &AT(a, i, best));
        if (order) { int t = order[k]; order[k] = order[best], order[best] = t; }
        if (length(a, k + 1, k) == 0) continue;
        M v = reflectors[count++] = zeros(a->m, 1);
        REAL size = length(a, k, k);
        for (int i = k; i < a->m; i++) AT(v, i, 0) = AT(a, i, k) / size;
        AT(v, k, 0) += phase(AT(v, k, 0)) * length(v, 0, 0);
        reflect(a, v);
    }
    FOR(k, count) reflect(q, reflectors[count - 1 - k]);
    *r = part(a, 0, 0, n, n);
    EACH(*r) if (i > j) AT(*r, i, j) = 0;
    return q;
}

/* Return the inverse, or NULL at a zero pivot. */
static M try_invert(M a) {
    int n = a->n, rows[32], cols[32], done[32] = {0};
    a = times(1, a);
    FOR(step, n) {
        REAL most = 0;
        int p = 0, k = 0;
        EACH(a) {
            REAL size = fabs(AT(a, i, j));
            if (!done[i] && !done[j] && size > most) most = size, p = i, k = j;
        }
        if (most == 0) return NULL;
        done[k] = 1, rows[step] = p, cols[step] = k;
        FOR(j, n) swap(&AT(a, p, j), &AT(a, k, j));
        Z pivot = AT(a, k, k);
        AT(a, k, k) = 1;
        FOR(j, n) AT(a, k, j) /= pivot;
        FOR(i, n) if (i != k) {
            Z factor = AT(a, i, k);
            AT(a, i, k) = 0;
            FOR(j, n) AT(a, i, j) -= factor * AT(a, k, j);
        }
    }
    for (int s = n - 1; s >= 0; s--) FOR(i, n) swap(&AT(a, i, rows[s]), &AT(a, i, cols[s]));
    return a;
}
static M invert(M a) {
    if (!(a = try_invert(a))) longjmp(leave, 1);
    return a;
}
static REAL inverse_condition(M a) {
    M inverse = try_invert(a);
    REAL bound = inverse ? 1 / (norm(a) * norm(inverse)) : 0;
    return bound > 0 ? fmin(bound, (REAL)1) : 0;
}

/* Cholesky's method, for a Hermitian A. */
static int is_definite(M a) {
    FOR(k, a->n) {
        REAL pivot = creal(AT(a, k, k));
        if (!(pivot > 0)) return 0;
        EACH(a) if (i > k && j > k) AT(a, i, j) -= conj(AT(a, k, i)) * AT(a, k, j) / pivot;
    }
    return 1;
}

static void verify(M a, M q) {
    REAL limit = sqrt((REAL)EPS), size = norm(a);
    M h = hermitian(multiply(adjoint(q), a));
    if (!(norm(shifted(gram(q), -1)) <= limit)) longjmp(leave, 1);
    if (!(norm(combine(1, a, -1, multiply(q, h))) <= limit * size)) longjmp(leave, 1);
    if (!is_definite(shifted(h, limit * size / 2))) longjmp(leave, 1);
}

static int done(M x, REAL error) {
    if (++steps == wanted_step) wanted = x, longjmp(leave, 2);
    if (error <= fmax(10, x->n) * EPS) return 1;
    if (!isfinite(error) || steps == 200) longjmp(leave, 1);
    return 0;
}
static REAL change(M x, M old) { return one_norm(combine(1, x, -1, old)); }
static int settled(M x, M old) { return done(x, change(x, old) / one_norm(x)); }

M newton(M x) {
    for (int scaling = 1;;) {
        M old = x, inverse = invert(x);
        REAL gamma = scaling ? sqrt(norm(inverse)) / sqrt(norm(x)) : 1;
        x = combine(gamma / 2, x, 1 / gamma / 2, adjoint(inverse));
        if (settled(x, old)) return x;
        if (change(x, old) <= 0.01) scaling = 0;
    }
}

M bjorck_bowie(M a) {
    for (M x = times(1 / sqrt(one_norm(gram(a))), a);;) {
        M old = x;
        x = combine(1, x, -0.5, multiply(x, shifted(gram(x), -1)));
        if (settled(x, old)) return x;
    }
}

static M completed(M x) {
    int n = x->n, rank = round(norm(x) * norm(x)), order[32];
    if (rank >= n) return x;
    M r, p = qr(x, &r, order), v = qr(adjoint(x), &r, order);
    return combine(1, x, 1, multiply(part(p, 0, rank, n, n - rank), adjoint(part(v, 0, rank, n, n - rank))));
}

M gander(M a) {
    M x = times(sqrt((REAL)a->n) / infinity_norm(a), a);
    REAL gain = a->n <= 10 ? 0.1 : 1.0 / a->n, last = a->n <= 10 ? 3 : 1 / sqrt(8 * gain);
    int count = log(fmax(inverse_condition(a), (REAL)EPS)) / log(gain) + 1;
    for (int k = 0;; k++) {
        REAL f = k < count ? 2 + gain : k == count ? last : 3, g = (f - 1) / f;
        M old = x;
        x = combine(1 / f, x, 2 * g * g, multiply(x, invert(shifted(gram(x), (f - 2) / f))));
        if (settled(x, old)) return completed(x);
    }
}

M qdwh(M x) {
    int n = x->n, order[32];
    x = times(1 / norm(x), x);
    for (REAL low = fmax(inverse_condition(x), (REAL)(EPS * EPS));;) {
        REAL square = low * low, d = cbrt(4 * (1 - square)) / pow(low, (REAL)4 / 3);
        REAL root = sqrt(1 + d), a = root + sqrt(8 - 4 * d + 8 * (2 - square) / (square * root)) / 2;
        REAL b = (a - 1) * (a - 1) / 4, c = a + b - 1;
        M r, old = x, stacked = zeros(2 * n, n);
        EACH(x) AT(stacked, i, j) = sqrt(c) * AT(x, i, j), AT(stacked, n + i, j) = i == j;
        M p = qr(stacked, &r, order);
        M product = multiply(part(p, 0, 0, n, n), adjoint(part(p, n, 0, n, n)));
        x = combine(b / c, x, (a - b / c) / sqrt(c), product);
        low = fmin(low * (a + b * square) / (1 + c * square), (REAL)1);
        if (done(x, fmax(pow(norm(combine(1, x, -1, old)), 3), 1 - low))) return x;
    }
}

M cod(M a) {
    int n = a->n, rank = 1, order[32];
    M r, t, p = qr(a, &r, order), u = identity(n, n), q = zeros(n, n);
    while (rank < n && fabs(AT(r, rank, rank)) > EPS * infinity_norm(a)) rank++;
    EACH(r) if (i >= rank) AT(r, i, j) = 0;
    M z = qr(adjoint(r), &t, NULL), block = newton(adjoint(part(t, 0, 0, rank, rank)));
    EACH(block) AT(u, i, j) = AT(block, i, j);
    M permuted = multiply(multiply(p, u), adjoint(z));
    EACH(q) AT(q, i, order[j]) = AT(permuted, i, j);
    return q;
}

static void rotate(M a, int p, int q, REAL c, Z s) {
    FOR(i, a->m) {
        Z x = AT(a, i, p), y = AT(a, i, q);
        AT(a, i, p) = c * x - conj(s) * y, AT(a, i, q) = s * x + c * y;
    }
}

M svd(M a) {
    int n = a->n, order[32];
    M r, w = times(1 / norm(a), a), v = identity(n, n), sorted = zeros(n, n);
    for (REAL worst = 1; !done(w, worst);) {
        worst = 0;
        EACH(w) if (i < j) {
            REAL x = length(w, 0, i), y = length(w, 0, j);
            if (fmin(x, y) < EPS / 8) continue;
            Z product = 0;
            FOR(k, n) product += conj(AT(w, k, i)) * AT(w, k, j);
            REAL cosine = fabs(product) / x / y, zeta = (y / x - x / y) / (2 * cosine);
            worst = fmax(worst, cosine);
            if (cosine <= EPS) continue;
            REAL t = creal(phase(zeta)) / (fabs(zeta) + hypot(1, zeta)), c = 1 / hypot(1, t);
            rotate(w, i, j, c, c * t * phase(product)), rotate(v, i, j, c, c * t * phase(product));
        }
    }
    M p = qr(w, &r, order);
    EACH(p) AT(sorted, i, order[j]) = AT(p, i, j) * phase(AT(r, j, j));
    return multiply(sorted, adjoint(v));
}

static M checked(M a) { M q = METHOD(a); verify(a, q); return q; }

static M unitary_factor(M a) {
    M r;
    if (norm(a) == 0) return identity(a->m, a->n);
    if (a->m == a->n) return checked(a);
    if (a->m < a->n) return adjoint(unitary_factor(adjoint(a)));
    M p = qr(a, &r, NULL);
    return multiply(p, checked(r));
}

static int put(M a, int paired, REAL numbers[], int count) {
    EACH(a) {
        numbers[count++] = creal(AT(a, i, j));
        if (paired) numbers[count++] = cimag(AT(a, i, j));
    }
    FOR(k, count) if (!isfinite(numbers[k])) longjmp(leave, 1);
    return count;
}

int answer(const char *op, int rows, int cols, const REAL entries[], REAL numbers[]) {
    if (op[0] != 'X' && !strstr(op, "polar")) return -1;
    switch (setjmp(leave)) {
    case 1: return 0;
    case 2: return put(wanted, 0, numbers, 0);
    }
    used = steps = 0, wanted_step = op[0] == 'X' ? op[1] - '0' : 0;
    int paired = strstr(op, "complex") != NULL, e = 0;
    REAL most = 0;
    FOR(k, rows * cols * (paired ? 2 : 1)) {
        if (!isfinite(entries[k])) return 0;
        most = fmax(most, fabs(entries[k]));
    }
    if (most < sqrt(EPS) || most > 1 / sqrt(EPS)) frexp(most, &e);
    M a = zeros(rows, cols);
    FOR(k, rows * cols) a->x[k] = paired ? CMPLX(entries[2 * k], entries[2 * k + 1]) : entries[k];
    a = scaled(a, -e);
    M q = unitary_factor(a);
    M h = strstr(op, "left") ? multiply(a, adjoint(q)) : multiply(adjoint(q), a);
    return put(scaled(hermitian(h), e), paired, numbers, put(q, paired, numbers, 0));
}
