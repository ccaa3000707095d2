"""The correction of the drift, in viper integers. `_viper.py` explains the constants."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._builtins import const, micropython, ptr32

_ONE = const(1 << 29)
_HALF = const(1 << 28)
_MIDDLE = const(1 << 14)
_LOW = const((1 << 15) - 1)
_BIAS_HIGH = const(3 << 13)
_BIAS = const((_BIAS_HIGH << 15) + _MIDDLE)
_DITHER = const(42)
_C = const(36)
_DONE = const(0)
_AGAIN = const(1)
_TOO_FAR = const(2)
_SCRAMBLE = const(6785)  # Any odd factor makes a second dither from the first.


@micropython.viper
def correction_step(s: ptr32) -> int:
    """Take one of Björck and Bowie's steps X ← X + CX, with C = (I − XXᵀ) / 2."""
    hx = hy = 0  # Named first, to put them in registers.
    # The sums of C, from each column's three entries. `low` holds their lower halves.
    xx = yy = zz = _HALF
    xy = xz = yz = 0
    xx_low = yy_low = zz_low = _MIDDLE >> 1
    xy_low = xz_low = yz_low = _MIDDLE
    k = 0
    while k < 3:
        x, y, z = s[k], s[k + 3], s[k + 6]
        hx, lx = (x >> 15) - _BIAS_HIGH, (x & _LOW) - _MIDDLE
        hy, ly = (y >> 15) - _BIAS_HIGH, (y & _LOW) - _MIDDLE
        hz, lz = (z >> 15) - _BIAS_HIGH, (z & _LOW) - _MIDDLE
        xx, xx_low = xx - hx * hx, xx_low - hx * lx
        yy, yy_low = yy - hy * hy, yy_low - hy * ly
        zz, zz_low = zz - hz * hz, zz_low - hz * lz
        xy, xy_low = xy - hx * hy, xy_low - hx * ly - lx * hy
        xz, xz_low = xz - hx * hz, xz_low - hx * lz - lx * hz
        yz, yz_low = yz - hy * hz, yz_low - hy * lz - ly * hz
        k += 1
    xx, yy, zz = xx + (xx_low >> 14), yy + (yy_low >> 14), zz + (zz_low >> 14)
    xy, xz, yz = xy + (xy_low >> 15), xz + (xz_low >> 15), yz + (yz_low >> 15)
    # This is below a power of two only if the absolute value of every entry of C is.
    size = (xx ^ xx >> 31) | (yy ^ yy >> 31) | (zz ^ zz >> 31)
    size |= (xy ^ xy >> 31) | (xz ^ xz >> 31) | (yz ^ yz >> 31)
    if size < 2:  # All that is left is rounding, and correcting it would move a body at rest.
        outcome = _DONE
    elif size >= _ONE >> 2:  # A singular value might exceed √3, where a step flips its sign.
        outcome = _TOO_FAR
    elif size > _LOW:
        # C goes through the state, since the long step here would be beyond a branch's range.
        k = _C
        s[k], s[k + 1], s[k + 2] = xx + _BIAS, yy + _BIAS, zz + _BIAS
        s[k + 3], s[k + 4], s[k + 5] = xy + _BIAS, xz + _BIAS, yz + _BIAS
        outcome = _AGAIN
    else:
        # C is so small that this step is the last, and that X's lower halves do not count.
        half = (s[_DITHER] * _SCRAMBLE) & (_MIDDLE - 1)  # A dither unlike that of the turn.
        k = 0
        while k < 3:
            hx = (s[k] >> 15) - _BIAS_HIGH
            hy = (s[k + 3] >> 15) - _BIAS_HIGH
            hz = (s[k + 6] >> 15) - _BIAS_HIGH
            s[k] += (xx * hx + xy * hy + xz * hz + half) >> 14
            s[k + 3] += (xy * hx + yy * hy + yz * hz + half) >> 14
            s[k + 6] += (xz * hx + yz * hy + zz * hz + half) >> 14
            k += 1
        outcome = _DONE
    return outcome


@micropython.viper
def add_correction(s: ptr32) -> bool:
    """X ← X + CX, with all digits, for the C that `correction_step` left in the state."""
    xx, xx_low = (s[_C] >> 15) - _BIAS_HIGH, (s[_C] & _LOW) - _MIDDLE
    yy, yy_low = (s[_C + 1] >> 15) - _BIAS_HIGH, (s[_C + 1] & _LOW) - _MIDDLE
    zz, zz_low = (s[_C + 2] >> 15) - _BIAS_HIGH, (s[_C + 2] & _LOW) - _MIDDLE
    xy, xy_low = (s[_C + 3] >> 15) - _BIAS_HIGH, (s[_C + 3] & _LOW) - _MIDDLE
    xz, xz_low = (s[_C + 4] >> 15) - _BIAS_HIGH, (s[_C + 4] & _LOW) - _MIDDLE
    yz, yz_low = (s[_C + 5] >> 15) - _BIAS_HIGH, (s[_C + 5] & _LOW) - _MIDDLE
    k = 0
    while k < 3:
        x, y, z = s[k], s[k + 3], s[k + 6]
        hx, lx = (x >> 15) - _BIAS_HIGH, (x & _LOW) - _MIDDLE
        hy, ly = (y >> 15) - _BIAS_HIGH, (y & _LOW) - _MIDDLE
        hz, lz = (z >> 15) - _BIAS_HIGH, (z & _LOW) - _MIDDLE
        low = xx * lx + xy * ly + xz * lz + xx_low * hx + xy_low * hy + xz_low * hz
        s[k] = x + 2 * (xx * hx + xy * hy + xz * hz) + ((low + (_MIDDLE >> 1)) >> 14)
        low = xy * lx + yy * ly + yz * lz + xy_low * hx + yy_low * hy + yz_low * hz
        s[k + 3] = y + 2 * (xy * hx + yy * hy + yz * hz) + ((low + (_MIDDLE >> 1)) >> 14)
        low = xz * lx + yz * ly + zz * lz + xz_low * hx + yz_low * hy + zz_low * hz
        s[k + 6] = z + 2 * (xz * hx + yz * hy + zz * hz) + ((low + (_MIDDLE >> 1)) >> 14)
        k += 1
    return True
