"""The corrector and the integrator in MicroPython's viper integers. Only its compiler runs this.

A number x is the integer x · 2²⁹. For a product it is split as h · 2¹⁵ + l, with |l| ≤ 2¹⁴:

    x · y = 2 hx hy + (hx ly + lx hy) / 2¹⁴

The term that this drops is at most half a unit, which is 1/128 of single precision's eps. Entries
stay within ±1.25, so that no intermediate leaves 32 bits. A 64-bit port reads a negative word as
a large positive one, so every number in the state has _BIAS added.
"""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable
    from ._builtins import const, micropython, ptr32

_ONE = const(1 << 29)
_HALF = const(1 << 28)
_LIMIT = const(5 << 27)
_MIDDLE = const(1 << 14)
_LOW = const((1 << 15) - 1)
# This is 1.5, and the 2¹⁴ that makes h the nearest whole part.
_BIAS_HIGH = const(3 << 13)
_BIAS = const((_BIAS_HIGH << 15) + _MIDDLE)

# The state: X, which is being worked on, at 0; then these.
_KEPT = const(9)  # The last result, with all its digits.
_SEEN = const(18)  # The bits that were stored in m for it.
_SCALE = const(27)  # The scale, in three pieces that are 15 bits apart.
_CARRY = const(30)  # For each axis, the fraction of a unit that is still to be turned.
_ANGLE = const(33)
_DITHER = const(36)


def corrector(m: "array[float]") -> "Callable[[], bool]":
    """See `realtime.corrector`."""
    state = _state(0.0)
    return lambda: _load(m, state) and _correct(state) and _store(m, state)


def integrator(m: "array[float]", scale: float) -> "Callable[[int, int, int], bool]":
    """See `realtime.integrator`."""
    state = _state(scale)
    return lambda x, y, z: (
        _load(m, state) and _turn(state, x, y, z) and _correct(state) and _store(m, state)
    )


def _state(scale: float) -> "array[int]":
    state = array("i", [_BIAS] * _SEEN + [0] * (_DITHER - _SEEN) + [_MIDDLE >> 1])
    scale *= _ONE
    for k in range(3):
        piece = round(scale)
        state[_SCALE + k] = piece + _BIAS
        scale = (scale - piece) * (1 << 15)
    return state


@micropython.viper
def _load(m: ptr32, s: ptr32) -> bool:
    """Set X from the floats of m. An entry that is as we left it gets its other digits back."""
    k = 0
    while k < 9:
        bits = m[k]
        if bits == s[_SEEN + k]:
            s[k] = s[_KEPT + k]
        else:
            shift = 127 - (bits >> 23 & 255)
            if shift < 0:  # It is 2 or more, or no number.
                return False
            x = 0
            if shift < 31:
                x = (((bits & 0x7FFFFF | 0x800000) << 7 >> shift) + 1) >> 1
                if x > _LIMIT:
                    return False
            s[k] = _BIAS - x if bits >> 31 else _BIAS + x
        k += 1
    return True


@micropython.viper
def _store(m: ptr32, s: ptr32) -> bool:
    """Round X to the floats of m, with no entry past ±1."""
    k = 0
    while k < 9:
        x = s[k]
        s[_KEPT + k] = x
        x -= _BIAS
        bits = x >> 31 << 31  # The sign.
        if x < 0:
            x = 0 - x
        if x >= _ONE:
            bits |= 127 << 23
        elif x:
            # The leading 1, once it is brought up to bit 29, adds one to this exponent.
            exponent = 126
            while x < _ONE >> 4:
                x <<= 4
                exponent -= 4
            while x < _ONE:
                x <<= 1
                exponent -= 1
            bits |= (exponent << 23) + ((x + 32) >> 6)
        m[k] = bits
        s[_SEEN + k] = bits
        k += 1
    return True


@micropython.viper
def _turn(s: ptr32, x: int, y: int, z: int) -> bool:
    """X ← X(I + scale·[x, y, z]×), for counts within ±2¹⁶ that turn by at most 0.5."""
    k = 0
    while k < 3:
        count = x
        x, y = y, z
        low = (count * (s[_SCALE + 2] - _BIAS) + _MIDDLE) >> 15
        low += count * (s[_SCALE + 1] - _BIAS) + s[_CARRY + k]
        s[_CARRY + k] = low & _LOW
        s[_ANGLE + k] = count * (s[_SCALE] - _BIAS) + (low >> 15) + _BIAS
        k += 1
    hx, lx = (s[_ANGLE] >> 15) - _BIAS_HIGH, (s[_ANGLE] & _LOW) - _MIDDLE
    hy, ly = (s[_ANGLE + 1] >> 15) - _BIAS_HIGH, (s[_ANGLE + 1] & _LOW) - _MIDDLE
    hz, lz = (s[_ANGLE + 2] >> 15) - _BIAS_HIGH, (s[_ANGLE + 2] & _LOW) - _MIDDLE
    # One count can be as few as four units, and would be rounded the same way at every step.
    # So the half that rounds is replaced by a fraction that goes round by the golden ratio.
    dither = (s[_DITHER] + 10125) & (_MIDDLE - 1)
    s[_DITHER] = dither
    k = 0
    while k < 9:
        a, b, c = s[k], s[k + 1], s[k + 2]
        ha, la = (a >> 15) - _BIAS_HIGH, (a & _LOW) - _MIDDLE
        hb, lb = (b >> 15) - _BIAS_HIGH, (b & _LOW) - _MIDDLE
        hc, lc = (c >> 15) - _BIAS_HIGH, (c & _LOW) - _MIDDLE
        a += 2 * (hb * hz - hc * hy) - _BIAS
        b += 2 * (hc * hx - ha * hz) - _BIAS
        c += 2 * (ha * hy - hb * hx) - _BIAS
        a += (hb * lz + lb * hz - hc * ly - lc * hy + dither) >> 14
        b += (hc * lx + lc * hx - ha * lz - la * hz + dither) >> 14
        c += (ha * ly + la * hy - hb * lx - lb * hx + dither) >> 14
        if a > _LIMIT or b > _LIMIT or c > _LIMIT or a < -_LIMIT or b < -_LIMIT or c < -_LIMIT:
            return False
        s[k], s[k + 1], s[k + 2] = a + _BIAS, b + _BIAS, c + _BIAS
        k += 3
    return True


@micropython.viper
def _correct(s: ptr32) -> bool:
    """Take Björck and Bowie's steps X ← X + CX, with C = (I − XXᵀ) / 2: six at the most."""
    k = 0  # Named first, since viper keeps the first three names in registers.
    steps = 6
    while steps:
        steps -= 1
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
        # This is below a power of two just when every entry of C is, in size.
        size = (xx ^ xx >> 31) | (yy ^ yy >> 31) | (zz ^ zz >> 31)
        size |= (xy ^ xy >> 31) | (xz ^ xz >> 31) | (yz ^ yz >> 31)
        if size < 2:  # All that is left is rounding, and chasing it would move a body at rest.
            return True
        if size >= _ONE >> 2:  # A singular value might pass √3, where the steps flip it.
            return False

        if size <= _LOW:
            # C is so small that this step is the last, and that X's lower halves do not count.
            half = (s[_DITHER] * 6785) & (_MIDDLE - 1)  # A dither unlike that of the turn.
            k = 0
            while k < 3:
                hx = (s[k] >> 15) - _BIAS_HIGH
                hy = (s[k + 3] >> 15) - _BIAS_HIGH
                hz = (s[k + 6] >> 15) - _BIAS_HIGH
                s[k] += (xx * hx + xy * hy + xz * hz + half) >> 14
                s[k + 3] += (xy * hx + yy * hy + yz * hz + half) >> 14
                s[k + 6] += (xz * hx + yz * hy + zz * hz + half) >> 14
                k += 1
            return True

        # Here C is split at 2¹⁵ as well, and its low part is positive.
        xx, xx_low = xx >> 15, xx & _LOW
        yy, yy_low = yy >> 15, yy & _LOW
        zz, zz_low = zz >> 15, zz & _LOW
        xy, xy_low = xy >> 15, xy & _LOW
        xz, xz_low = xz >> 15, xz & _LOW
        yz, yz_low = yz >> 15, yz & _LOW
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
    return False
