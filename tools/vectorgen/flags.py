"""What each flag says about its cases, and what they need from a port."""

FLAGS = {
    "Basic": "An ordinary matrix.",
    "DeterminantSign": "det A < 0. B and d are both negated, and Q is minus (2.7); otherwise H "
    "comes out indefinite.",
    "TinyDeterminant": "det A is so small that a cofactor expansion can get its sign wrong. Use LU "
    "with complete pivoting.",
    "SquaredCondition": "Forming A'A, as in Q = A inv(sqrt(A'A)), squares the condition number "
    "and loses the small singular values.",
    "ArccosDomain": "Two singular values coincide, so rounding takes alpha out of [-1, 1]. Clamp "
    "it before arccos.",
    "NewtonFallback": "The singular values are nearly equal, so the closed form for lambda1 "
    "divides by almost zero. Use Newton's method, for more than one step.",
    "NearRankOne": "The top two eigenvalues of B nearly coincide, so the main branch alone loses "
    "digits. Use inverse or subspace iteration.",
    "Threshold": "The input lies near a switch between branches. Each side must be accurate up to "
    "it.",
    "DoubleConstants": "The paper's thresholds and step counts assume double precision, and send "
    "this input the wrong way in single. Derive them from FLT_EPSILON.",
    "ZeroPivot": "Exact zeros give a zero pivot or a zero divisor unless the code pivots and "
    "guards.",
    "RankDeficient": "Q is not unique, but must still be orthonormal, and A = QH must hold.",
    "HalfTurn": "The quaternion's scalar part is zero or nearly so. Undo the pivot permutation, "
    "and never divide by that part.",
    "NormOverflow": "The squares of the entries overflow. Rescale by a power of two first.",
    "NormUnderflow": "The squares of the entries underflow. Rescale by a power of two first.",
    "MirrorRotation": "For det A < 0 the nearest rotation is neither Q nor -Q: reflect Q along "
    "the least eigenvector of H.",
    "QuaternionConvention": "The answer is a unit Hamilton quaternion (w, x, y, z) with w >= 0 "
    "that acts on column vectors. It is the conjugate of the paper's v.",
    "Drift": "An approximate renormalization, or too few steps, leaves a matrix that is not the "
    "nearest orthogonal one.",
    "LeftSide": "A = HQ has the same Q, and an H whose order is the number of rows.",
    "Shape": "A is not 3x3. Q has its shape, with orthonormal columns, or rows if A is wide.",
    "Conjugate": "Complex input needs the conjugate transpose wherever real input has the "
    "transpose.",
    "Pivoting": "A sparse or graded matrix, on which a missing swap, or a wrong comparison, in "
    "an LU or in the LDL' factorization leaves a tiny pivot.",
    "LiftedShift": "Near rank one, the shift must be lifted past lambda1 by 4 sqrt(eps) of itself, "
    "with the eps of this precision.",
    "Refinement": "The last pivot is not small enough. Take a step of inverse iteration in the "
    "main branch, and enough of them near rank one.",
    "UnmixedAxis": "An entry is alone in its row and its column. If the port sets it apart, look "
    "at the signs and the places of the 2x2 that is left.",
    "Slip": "A simple matrix on which one wrong index, sign or test shows. Compare the port's "
    "stages with those of `python3 -m polar3lite --explain`.",
    "Stage": "A stage of Algorithm 3.5, on A / ||A||. Mend the first stage that fails: the later "
    "ones depend on it.",
    "NotFinite": "A NaN or an infinity must be refused at once, and never be looped on.",
    "Comparison": "A comparison chooses the harmful side here. Look for a missing absolute value, "
    "as in the test of the last pivot, and for a pivot search that leaves out a candidate.",
    "InaccurateCos": "An error in cos moves lambda1 too far for the refinement to repair. Use a "
    "cos whose absolute error is at most 1e-5.",
    "UnstableInverse": "Partial pivoting grows as 2^n here, and Newton's iteration is only as "
    "stable as its inverses. Invert with complete pivoting, or by QR.",
    "MissingScaling": "A is ill conditioned. Without scaling in each step, or QDWH's weights, an "
    "iteration is slow and loses digits. It also loses them if it inverts X'X.",
    "StopsEarly": "A loose stopping rule ends here before Q is orthogonal to a few eps.",
    "StartingPoint": "The singular values are far from 1, so A itself is a poor start. Scale it "
    "first. Bjorck and Bowie's iteration is safe only below sqrt(3).",
    "Iterate": "X after one or two steps, from the start that docs/methods.md gives.",
    "Reflection": "A Householder reflection must add the length with the sign, or the phase, of "
    "the first entry, and take the sign of zero as 1. A column may be reduced already.",
    "Elimination": "The pivot search needs the floating-point absolute value of each entry. Undo "
    "the swaps in reverse order.",
    "Norm": "A norm needs the absolute value of every entry, and must not overflow or underflow.",
    "Rank": "The rank is low, or nearly so. Rounding leaves tiny numbers in place of zeros, so "
    "compare them with eps ||A||, and complete Q on the null space.",
    "Reduction": "A is rescaled, and made square by the QR factorization of A, or of its "
    "conjugate transpose if A is wide.",
    "Order": "Rounding errors grow with the order n, so a stopping rule must allow n eps.",
    "NoAnswer": "No answer exists, or none that floats can hold, so the input must be refused.",
}
