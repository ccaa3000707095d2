/* A port in C, behind the grader's protocol. Link it with your own polar3:
 *
 *     cc conformance/adapter.c your_port.c -lm -o port
 *     python3 tools/grade.py --require 3x3 --random 100000 -- ./port
 *
 * For single precision, add -DREAL=float and --precision float32.
 */
#include <stdio.h>
#include <string.h>

#ifndef REAL
#define REAL double
#endif

/* Set Q and H from A, all by rows, and return 0. Or return 1, to refuse A. */
int polar3(const REAL a[9], REAL q[9], REAL h[9]);

int main(void) {
    char op[32];
    int rows, cols;
    while (scanf("%31s %d %d", op, &rows, &cols) == 3) {
        REAL a[9], qh[18];
        double x;
        for (int k = 0; k < rows * cols * (strstr(op, "complex") ? 2 : 1); k++)
            if (scanf("%lf", &x) == 1 && k < 9) a[k] = (REAL)x;
        if (strcmp(op, "polar") != 0 || rows != 3 || cols != 3) printf("skip");
        else if (polar3(a, qh, qh + 9) != 0) printf("error");
        else for (int k = 0; k < 18; k++) printf("%.17g ", (double)qh[k]);
        printf("\n");
        fflush(stdout);
    }
    return 0;
}
