/* A port that shares nothing with polar3lite: Q = UVᵀ by two-sided Jacobi rotations. */
#include <float.h>
#include <tgmath.h>
#ifdef FLUSH
#include <xmmintrin.h>
#endif
#ifndef REAL
#define REAL double
#endif

/* Turn rows i and j of m, or its columns if the steps are swapped. */
static void turn(REAL m[9], int along, int across, int i, int j, REAL angle) {
    REAL c = cos(angle), s = sin(angle);
    for (int k = 0; k < 3; k++) {
        REAL x = m[i * across + k * along], y = m[j * across + k * along];
        m[i * across + k * along] = c * x + s * y;
        m[j * across + k * along] = c * y - s * x;
    }
}

int polar3(const REAL a[9], REAL q[9], REAL h[9]) {
#ifdef FLUSH
    _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
    REAL s[9], u[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, v[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, most = 0;
    int e;
    for (int k = 0; k < 9; k++) {
        if (!isfinite(a[k])) return 1;
        most = fmax(most, fabs(a[k]));
    }
    frexp(most, &e);
    for (int k = 0; k < 9; k++) s[k] = ldexp(a[k], -e);
    REAL eps = sizeof(REAL) == 4 ? FLT_EPSILON : DBL_EPSILON;
    for (int step = 0; step < 60; step++) {
        int i = step % 3, j = (step + 1) % 3;
        REAL w = s[4 * i], x = s[3 * i + j], y = s[3 * j + i], z = s[4 * j];
        if (fabs(x) + fabs(y) <= eps) continue;
        REAL skew = w + z != 0 ? atan((y - x) / (w + z)) : x == y ? 0 : acos((REAL)0);
        turn(s, 1, 3, i, j, skew), turn(u, 1, 3, i, j, skew);
        REAL gap = s[4 * i] - s[4 * j], off = s[3 * i + j] + s[3 * j + i];
        REAL angle = (gap != 0 ? atan(off / gap) : acos((REAL)0)) / 2;
        turn(s, 1, 3, i, j, angle), turn(u, 1, 3, i, j, angle);
        turn(s, 3, 1, i, j, angle), turn(v, 1, 3, i, j, angle);
    }
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            REAL sum_q = 0, sum_h = 0;
            for (int k = 0; k < 3; k++) {
                sum_q += u[3 * k + i] * copysign((REAL)1, s[4 * k]) * v[3 * k + j];
                sum_h += v[3 * k + i] * fabs(s[4 * k]) * v[3 * k + j];
            }
            q[3 * i + j] = sum_q;
            h[3 * i + j] = ldexp(sum_h, e);
            if (!isfinite(h[3 * i + j])) return 1;
        }
    return 0;
}
