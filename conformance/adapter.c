/* A port in C, behind the grader's protocol. Link it with your own polar3:
 *
 *     cc conformance/adapter.c your_port.c -lm -o port
 *     python3 tools/grade.py -- ./port
 *
 * For single precision, add -DREAL=float and --precision float32.
 * For other shapes and OPs, add -DANY_SHAPE, and write `answer` in place of polar3.
 */
#include <stdio.h>
#include <string.h>

#ifndef REAL
#define REAL double
#endif
/* No request and no factor has more numbers than a complex matrix of order 32. */
#define MOST (2 * 32 * 32)

#ifdef ANY_SHAPE
/* Write the numbers that answer a request, such as Q and then H, and return their count. Or return
 * 0 to refuse A, or -1 to skip this OP or shape. All matrices are by rows. */
int answer(const char *op, int rows, int cols, const REAL a[], REAL numbers[]);
#else
/* Set Q and H from A, all by rows, and return 0. Or return 1, to refuse A. */
int polar3(const REAL a[9], REAL q[9], REAL h[9]);

static int answer(const char *op, int rows, int cols, const REAL a[], REAL numbers[]) {
    if (strcmp(op, "polar") != 0 || rows != 3 || cols != 3) return -1;
    return polar3(a, numbers, numbers + 9) == 0 ? 18 : 0;
}
#endif

int main(void) {
    static REAL a[MOST], numbers[2 * MOST];
    char op[32];
    int rows, cols;
    while (scanf("%31s %d %d", op, &rows, &cols) == 3) {
        double x;
        for (int k = 0; k < rows * cols * (strstr(op, "complex") ? 2 : 1); k++)
            if (scanf("%lf", &x) == 1 && k < MOST) a[k] = (REAL)x;
        int count = rows > 32 || cols > 32 ? -1 : answer(op, rows, cols, a, numbers);
        if (count <= 0) fputs(count ? "skip" : "error", stdout);
        for (int k = 0; k < count; k++) printf("%.17g ", (double)numbers[k]);
        printf("\n");
        fflush(stdout);
    }
    return 0;
}
