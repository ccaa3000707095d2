# Viper takes no annotation but its own, and its `object` is what mypy calls `Any`.
# mypy: disable-error-code="arg-type, call-overload, has-type, misc, operator"
"""The corrector and the integrator in MicroPython's viper integers. Only its compiler runs this.

A number x is the integer x · 2²⁹. For a product it is split as h · 2¹⁵ + l, with |l| ≤ 2¹⁴:

    x · y = 2 hx hy + (hx ly + lx hy) / 2¹⁴

The term that this drops is at most half a unit, which is 1/128 of single precision's eps. Entries
stay within ±1.25, so that no intermediate leaves 32 bits. A 64-bit port reads a negative word as
a large positive one, so every number in the state has _BIAS added.

Two rules keep older compilers right:

- No index is among the first three names of its function. Those live in registers, where
  MicroPython 1.26 and 1.27 overwrite an index as they use it.
- No loop, and no jump to an early `return`, spans 2 KB of machine code. That is the range of a
  branch in 1.23 to 1.25.

Viper also makes an object of a constant from 2³⁰ up, and of several values in brackets.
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
_LEAST = const(_BIAS - _LIMIT)
# The dither advances by 2¹⁴ over the golden ratio. Any other odd factor gives a second one.
_GOLDEN = const(10125)
_SCRAMBLE = const(6785)

# The state: X, which is being worked on, at 0; then these.
_KEPT = const(9)  # The last result, with all its digits.
_SEEN = const(18)  # The bits that were stored in m for it.
_SCALE = const(27)  # The scale, in three pieces that are 15 bits apart.
_CARRY = const(30)  # For each axis, the fraction of a unit that is still to be turned.
_ANGLE = const(33)  # The rotation vector of this step.
_C = const(36)  # The six distinct entries of the correction C.
_DITHER = const(42)

# What a step of the correction reports.
_DONE = const(0)
_AGAIN = const(1)
_TOO_FAR = const(2)
_MAX_STEPS = const(6)


def corrector(m: "array[float]") -> "Callable[[], bool]":
    """See `realtime.corrector`."""
    state = _state(0.0)
    return lambda: _update(m, state, False)


def count_integrator(m: "array[float]", scale: float, most: int) -> "Callable[..., bool]":
    """See `realtime.integrator`. A count may be up to `most`."""
    # MicroPython allocates for a call of more than five values, those it closes over included.
    parts = m, _state(scale), -most, most
    return lambda x, y, z: _step_by_counts(parts, x, y, z)


def float_integrator(m: "array[float]", most: float) -> "Callable[..., bool]":
    """See `realtime.integrator`. A turn about one axis may be up to `most`."""
    parts = m, _state(0.0), array("f", [0.0, 0.0, 0.0, most])
    return lambda x, y, z: _step_by_floats(parts, x, y, z)


def _state(scale: float) -> "array[int]":
    state = array("i", [_BIAS] * _SEEN + [0] * (_DITHER - _SEEN) + [_MIDDLE >> 1])
    scale *= _ONE
    for k in range(3):
        piece = round(scale)
        state[_SCALE + k] = piece + _BIAS
        scale = (scale - piece) * (1 << 15)
    return state


@micropython.viper
def _step_by_counts(parts: object, x: object, y: object, z: object) -> bool:
    """Set the rotation vector from counts within ±2¹⁶, and take the step."""
    m, state, least, most = parts
    if not (least <= x <= most and least <= y <= most and least <= z <= most):
        return False
    s = ptr32(state)
    count, second, third = int(x), int(y), int(z)
    k = 0
    while k < 3:
        low = (count * (s[_SCALE + 2] - _BIAS) + _MIDDLE) >> 15
        low += count * (s[_SCALE + 1] - _BIAS) + s[_CARRY + k]
        s[_CARRY + k] = low & _LOW
        s[_ANGLE + k] = count * (s[_SCALE] - _BIAS) + (low >> 15) + _BIAS
        count = second
        second = third
        k += 1
    return bool(_update(m, state, True))


@micropython.viper
def _step_by_floats(parts: object, x: object, y: object, z: object) -> bool:
    """Set the rotation vector from the bits of three floats, and take the step."""
    m, state, floats = parts
    floats[0], floats[1], floats[2] = x, y, z
    s, words = ptr32(state), ptr32(floats)
    k = 0
    while k < 3:
        # The bits of floats are in the order of their sizes, and the limit is the fourth float.
        if words[k] ^ (words[k] >> 31 << 31) > words[3]:
            return False
        k += 1
    k = 0
    while k < 3:
        bits = words[k]
        # The number is digits / 2^shift units. `low` takes the 15 bits below the unit.
        digits, shift = (bits & 0x7FFFFF | 0x800000) << 6, 127 - (bits >> 23 & 255)
        whole = low = 0
        if shift < 15:
            whole, low = digits >> shift, (digits & (1 << shift) - 1) << 15 - shift
        elif shift < 45:
            digits >>= shift - 15
            whole, low = digits >> 15, digits & _LOW
        if bits >> 31:
            whole, low = 0 - whole, 0 - low
        low += s[_CARRY + k]
        s[_CARRY + k] = low & _LOW
        s[_ANGLE + k] = whole + (low >> 15) + _BIAS
        k += 1
    return bool(_update(m, state, True))


@micropython.viper
def _update(m: object, state: object, turning: bool) -> bool:
    """Load m, turn it if asked to, correct it and store it. A failure leaves m as it was."""
    if not _load(m, state) or (turning and not _turn(state)):
        return False
    steps = 0
    outcome = _AGAIN
    while outcome == _AGAIN and steps < _MAX_STEPS:
        outcome = int(_correct(state))
        if outcome == _AGAIN:
            _add_correction(state)
        steps += 1
    if outcome != _DONE:
        return False
    return bool(_store(m, state))


@micropython.viper
def _load(m: ptr32, s: ptr32) -> bool:
    """Set X from the floats of m. An entry that is as we left it gets its other digits back."""
    bits = k = 0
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
    x = k = 0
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
def _turn(s: ptr32) -> bool:
    """X ← X + XW, where I + W is the rotation by v. With θ = |v|, Rodrigues' formula is

        W = (sin θ / θ) [v]× + ((1 − cos θ) / θ²) (vvᵀ − θ²I).

    The correction that follows removes any error in W's symmetric part, so that can be coarse.
    """
    x, y, z = s[_ANGLE], s[_ANGLE + 1], s[_ANGLE + 2]
    hx, lx = (x >> 15) - _BIAS_HIGH, (x & _LOW) - _MIDDLE
    hy, ly = (y >> 15) - _BIAS_HIGH, (y & _LOW) - _MIDDLE
    hz, lz = (z >> 15) - _BIAS_HIGH, (z & _LOW) - _MIDDLE
    # One count can be as few as four units, and would be rounded the same way at every step.
    # So the half that rounds is replaced by a fraction that goes round by the golden ratio.
    dither = (s[_DITHER] + _GOLDEN) & (_MIDDLE - 1)
    s[_DITHER] = dither

    # Half of each entry of vvᵀ.
    xx, yy, zz = hx * hx + (hx * lx >> 14), hy * hy + (hy * ly >> 14), hz * hz + (hz * lz >> 14)
    xy = hx * hy + ((hx * ly + lx * hy) >> 15)
    xz = hx * hz + ((hx * lz + lx * hz) >> 15)
    yz = hy * hz + ((hy * lz + ly * hz) >> 15)
    half_square = xx + yy + zz
    u = half_square >> 13  # θ², in units of 2⁻¹⁵.

    # 1 − sin θ / θ = θ²(1/6 − θ²/120 + θ⁴/5040), with the series in units of 2⁻¹⁸.
    series = (1 << 18) // 6 + 1 - (u * ((1 << 20) // 120 - (u * ((1 << 20) // 5040) >> 15)) >> 17)
    loss = (u * series + ((half_square & 8191) * series >> 13)) >> 4
    high, low = (loss + _MIDDLE) >> 15, ((loss + _MIDDLE) & _LOW) - _MIDDLE
    x -= _BIAS + 2 * hx * high + ((hx * low + lx * high + dither) >> 14)
    y -= _BIAS + 2 * hy * high + ((hy * low + ly * high + dither) >> 14)
    z -= _BIAS + 2 * hz * high + ((hz * low + lz * high + dither) >> 14)

    # 1 − 2(1 − cos θ) / θ² = θ²(1/12 − θ²/360 + θ⁴/20160), in units of 2⁻¹⁷.
    series = (1 << 18) // 12 - (u * ((1 << 20) // 360 - (u * ((1 << 20) // 20160) >> 15)) >> 17)
    loss = u * series >> 16
    xx -= (xx >> 11) * loss >> 6
    yy -= (yy >> 11) * loss >> 6
    zz -= (zz >> 11) * loss >> 6
    xy -= (xy >> 11) * loss >> 6
    xz -= (xz >> 11) * loss >> 6
    yz -= (yz >> 11) * loss >> 6

    # W, with the 2¹⁴ that makes each h the nearest whole part.
    w11, w12, w13 = _MIDDLE - yy - zz, _MIDDLE + xy - z, _MIDDLE + xz + y
    w21, w22, w23 = _MIDDLE + xy + z, _MIDDLE - xx - zz, _MIDDLE + yz - x
    w31, w32, w33 = _MIDDLE + xz - y, _MIDDLE + yz + x, _MIDDLE - xx - yy
    h11, h12, h13 = w11 >> 15, w12 >> 15, w13 >> 15
    h21, h22, h23 = w21 >> 15, w22 >> 15, w23 >> 15
    h31, h32, h33 = w31 >> 15, w32 >> 15, w33 >> 15
    l11, l12, l13 = (w11 & _LOW) - _MIDDLE, (w12 & _LOW) - _MIDDLE, (w13 & _LOW) - _MIDDLE
    l21, l22, l23 = (w21 & _LOW) - _MIDDLE, (w22 & _LOW) - _MIDDLE, (w23 & _LOW) - _MIDDLE
    l31, l32, l33 = (w31 & _LOW) - _MIDDLE, (w32 & _LOW) - _MIDDLE, (w33 & _LOW) - _MIDDLE
    k = signs = 0
    while k < 9:
        x, y, z = s[k], s[k + 1], s[k + 2]
        hx, lx = (x >> 15) - _BIAS_HIGH, (x & _LOW) - _MIDDLE
        hy, ly = (y >> 15) - _BIAS_HIGH, (y & _LOW) - _MIDDLE
        hz, lz = (z >> 15) - _BIAS_HIGH, (z & _LOW) - _MIDDLE
        low = hx * l11 + hy * l21 + hz * l31 + lx * h11 + ly * h21 + lz * h31
        x += 2 * (hx * h11 + hy * h21 + hz * h31) + ((low + dither) >> 14)
        low = hx * l12 + hy * l22 + hz * l32 + lx * h12 + ly * h22 + lz * h32
        y += 2 * (hx * h12 + hy * h22 + hz * h32) + ((low + dither) >> 14)
        low = hx * l13 + hy * l23 + hz * l33 + lx * h13 + ly * h23 + lz * h33
        z += 2 * (hx * h13 + hy * h23 + hz * h33) + ((low + dither) >> 14)
        s[k], s[k + 1], s[k + 2] = x, y, z
        # This becomes negative if an entry is beyond either limit.
        signs |= (x - _LEAST) | (y - _LEAST) | (z - _LEAST)
        signs |= (_BIAS - x + _LIMIT) | (_BIAS - y + _LIMIT) | (_BIAS - z + _LIMIT)
        k += 3
    return signs >= 0


@micropython.viper
def _correct(s: ptr32) -> int:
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
    # This is below a power of two just when every entry of C is, in size.
    size = (xx ^ xx >> 31) | (yy ^ yy >> 31) | (zz ^ zz >> 31)
    size |= (xy ^ xy >> 31) | (xz ^ xz >> 31) | (yz ^ yz >> 31)
    if size < 2:  # All that is left is rounding, and chasing it would move a body at rest.
        outcome = _DONE
    elif size >= _ONE >> 2:  # A singular value might exceed √3, where a step flips its sign.
        outcome = _TOO_FAR
    elif size > _LOW:
        # C goes through the state, since the long step here would be beyond a branch's range.
        s[_C], s[_C + 1], s[_C + 2] = xx + _BIAS, yy + _BIAS, zz + _BIAS
        s[_C + 3], s[_C + 4], s[_C + 5] = xy + _BIAS, xz + _BIAS, yz + _BIAS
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
def _add_correction(s: ptr32) -> bool:
    """X ← X + CX, with all digits, for the C that `_correct` left in the state."""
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
