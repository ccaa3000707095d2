"""Sums, products and norms. Index loops beat `sum` and `zip` at these sizes, and allocate less."""

from math import sqrt

from .._core.precision import EPS, HUGE, TINY, clamped, exponent, scaled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable, Matrix, Rows, Scalar, Vector, Workspace

_HAS_CONJUGATE = hasattr(1.0, "conjugate")


def _conjugate_by_parts(z: "Scalar") -> "Scalar":
    return complex(z.real, -z.imag)


# The conjugate of a complex number. MicroPython has no method for it.
conjugate: "Callable[[Scalar], Scalar]" = _conjugate_by_parts
if _HAS_CONJUGATE:
    conjugate = getattr(complex, "conjugate")  # noqa: B009 (MicroPython's stubs lack it.)


def conjugated(x: "Vector") -> "list[Scalar]":
    """Return the conjugate of a vector, in which floats stay floats."""
    if _HAS_CONJUGATE:
        return [z.conjugate() for z in x]
    return [z if type(z) is float else conjugate(z) for z in x]


def real(x: "Scalar") -> float:
    """Return the real part, which MicroPython's floats have no attribute for."""
    return x if type(x) is float else float(x.real)


def is_real(a: "Rows") -> bool:
    """Tell whether a matrix that was read is real. Its entries all have one type."""
    return type(a[0][0]) is float


def frozen(a: "Rows", as_real: bool) -> "Matrix":
    """Return A as tuples of floats, or of complex numbers."""
    return tuple([tuple(row if as_real else map(complex, row)) for row in a])


def frozen_unitary(q: "Rows", as_real: bool) -> "Matrix":
    """Return Q as `frozen` does, with no entry above 1 in absolute value."""
    if as_real:
        return clamped(q)
    rows = [list(map(complex, row)) for row in q]
    for row in rows:
        while max(sizes := list(map(abs, row))) > 1.0:
            row[argmax(sizes)] *= (1.0 - EPS) / max(sizes)
    return tuple(map(tuple, rows))


def is_balanced(a: "Rows") -> bool:
    """Tell whether products of a few entries are clear of overflow and underflow."""
    return EPS < sum_of_squares(a) < 1.0 / EPS


def balanced(a: "Rows") -> "tuple[Rows, int]":
    """Return A / 2ᵉ, which `is_balanced` unless it is zero, and e. Usually e is 0."""
    if is_balanced(a):
        return a, 0
    e = exponent([_real_and_imaginary_parts(a)])
    return scaled(a, -e), e


def _real_and_imaginary_parts(a: "Rows") -> "list[float]":
    """Return all real and imaginary parts. MicroPython's complex `abs` squares them as they are."""
    parts = []
    for row in a:
        for x in row:
            parts += [x] if type(x) is float else [x.real, x.imag]
    return parts


def isolated_entries(a: "Rows") -> "dict[int, int]":
    """Return {row: column} for each entry that is the only nonzero one in its row and column."""
    isolated: dict[int, int] = {}
    if all(a[0]) and len(a) + len(a[0]) > 2:  # An isolated entry leaves a zero in every row.
        return isolated
    counts = [sum(map(bool, column)) for column in zip(*a)]
    for i, row in enumerate(a):
        filled = [j for j, x in enumerate(row) if x]
        if len(filled) == 1 and counts[filled[0]] == 1:
            isolated[i] = filled[0]
    return isolated


def identity(m: int, n: int = 0) -> "Workspace":
    """Return the m×m identity, or the m×n one."""
    rows = [[0.0] * (n or m) for _ in range(m)]
    for k in range(min(m, n or m)):
        rows[k][k] = 1.0
    return rows


def transpose(a: "Rows") -> "Workspace":
    """Return Aᵀ."""
    return list(map(list, zip(*a)))


def adjoint(a: "Rows") -> "Workspace":
    """Return Aᴴ."""
    # On CPython a sum is the quickest way to learn that no entry is complex.
    if _HAS_CONJUGATE and type(sum(map(sum, a))) is float:
        return transpose(a)
    return list(map(conjugated, zip(*a)))


def times(alpha: "Scalar", a: "Rows") -> "Workspace":
    """Return αA."""
    return [[alpha * x for x in row] for row in a]


def combine(alpha: float, a: "Rows", beta: float, b: "Rows") -> "Workspace":
    """Return αA + βB."""
    c = list(map(list, a))
    for x, y in zip(c, b):
        for j in range(len(x)):
            x[j] = alpha * x[j] + beta * y[j]
    return c


def combine_adjoint(alpha: float, a: "Rows", beta: float, b: "Rows") -> "Workspace":
    """Return αA + βBᴴ, for square matrices whose entries all have one type."""
    c, span = list(map(list, a)), range(len(a))
    for j in span:
        column = b[j] if type(a[0][0]) is float else conjugated(b[j])
        for i in span:
            c[i][j] = alpha * c[i][j] + beta * column[i]
    return c


def add_identity(a: "Rows", alpha: float) -> "Workspace":
    """Return A + αI."""
    b = list(map(list, a))
    for k in range(len(b)):
        b[k][k] += alpha
    return b


def dot(x: "Vector", y: "Vector") -> "Scalar":
    """Return xᵀy, with no conjugate."""
    total = 0.0
    for k in range(len(x)):
        total += x[k] * y[k]
    return total


def cross(x: "Vector", y: "Vector") -> "list[float]":
    """Return the cross product of two 3-vectors."""
    (x1, x2, x3), (y1, y2, y3) = x, y
    return [x2 * y3 - x3 * y2, x3 * y1 - x1 * y3, x1 * y2 - x2 * y1]


def multiply(a: "Rows", b: "Rows") -> "Workspace":
    """Return AB."""
    columns, span = list(zip(*b)), range(len(b))
    c = []
    for x in a:
        row = []
        for y in columns:
            total = 0.0
            for k in span:
                total += x[k] * y[k]
            row.append(total)
        c.append(row)
    return c


def gram(a: "Rows") -> "Workspace":
    """Return AᴴA."""
    return multiply(adjoint(a), a)


def hermitian_part(a: "Rows") -> "Workspace":
    """Return (A + Aᴴ) / 2, which is exactly Hermitian."""
    c = adjoint(a)
    span = range(len(c))
    for x, y in zip(c, a):
        for j in span:
            if x[j] != y[j]:  # Halving would round a subnormal entry.
                x[j] = 0.5 * (x[j] + y[j])
    return c


def skew_norm(a: "Rows") -> float:
    """Return ‖A − Aᴴ‖ / 2."""
    total = 0.0
    for x, y in zip(a, adjoint(a)):
        for j in range(len(x)):
            gap = abs(x[j] - y[j])
            total += gap * gap
    return 0.5 * sqrt(total)


def argmax(x: "Vector") -> int:
    """Return the first index of the largest entry. MicroPython's `index` cannot find a NaN."""
    best = 0
    for k in range(1, len(x)):
        if x[k] > x[best]:
            best = k
    return best


def length(x: "Vector") -> float:
    """Return the 2-norm of a vector."""
    total = 0.0
    for entry in x:
        total += entry * entry
    return sqrt(total) if type(total) is float and TINY < total < HUGE else frobenius_norm((x,))


def normalized(x: "Vector") -> "list[float]":
    """Return a real vector scaled to length 1, unless it is zero."""
    x = balanced([x])[0][0]
    size = length(x) or 1.0
    return [entry / size for entry in x]


def frobenius_norm(a: "Rows") -> float:
    """Return the Frobenius norm, clear of overflow and underflow."""
    total = sum_of_squares(a)
    if TINY < total < HUGE:
        return sqrt(total)
    sizes = list(map(abs, _real_and_imaginary_parts(a)))
    largest: float = max(sizes)
    if not largest:
        return 0.0
    return largest * sqrt(sum_of_squares([[x / largest for x in sizes]]))


def sum_of_squares(a: "Rows") -> float:
    """Return the square of the Frobenius norm, which may overflow or underflow."""
    total = 0.0
    for row in a:
        for x in row:
            total += x * x
    if type(total) is float:
        return total
    total = 0.0
    for row in a:
        for x in row:
            total += x * x if type(x) is float else x.real * x.real + x.imag * x.imag
    return total


def phase(x: "Scalar") -> "Scalar":
    """Return x / |x|, or 1 for zero."""
    if type(x) is not float and x:
        # MicroPython's complex abs squares both parts, so a tiny x would give a wrong modulus.
        x /= max(abs(x.real), abs(x.imag))
    return x / abs(x) if x else 1.0
