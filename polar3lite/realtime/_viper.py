# Viper takes no annotation but its own, and its `object` is what mypy calls `Any`.
# mypy: disable-error-code="arg-type, call-overload, has-type, misc, operator"
"""The corrector and the integrator in MicroPython's viper integers. Only its compiler runs this.

A number x is the integer x · 2²⁹. For a product it is split as h · 2¹⁵ + l, with |l| ≤ 2¹⁴:

    x · y = 2 hx hy + (hx ly + lx hy) / 2¹⁴

The term that this drops is at most half a unit, which is 1/128 of single precision's eps. Entries
stay within ±1.25, so that no intermediate leaves 32 bits. A 64-bit port reads a negative word as
a large positive one, so every number in the state has _BIAS added.

The code is in three files, because compiling it as one needs 14 KiB more heap. A `const` works only
in its own file, so the other two repeat those that they use. Three rules avoid compilers' bugs:

- No index is among the first three names of its function. Those live in registers, where
  MicroPython 1.26 and 1.27 overwrite an index as they use it.
- No store has a constant index. For Xtensa, 1.25.0 then stores the wrong register.
- No loop, and no jump to an early `return`, spans 2 KB of machine code. That is the range of a
  branch in 1.23 to 1.25.

Viper also makes an object of a constant from 2³⁰ up, and of several values in brackets.
"""

from array import array

from ._viper_correction import add_correction, correction_step
from ._viper_turn import rotate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable
    from ._builtins import const, micropython, ptr32

_ONE = const(1 << 29)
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
_ANGLE = const(33)  # The rotation vector of this step.
_DITHER = const(42)  # Before it, from 36, are the six distinct entries of the correction C.

# What a step of the correction reports, unless X is too far from orthogonal.
_DONE = const(0)
_AGAIN = const(1)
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
        # Without its sign, a float compares as its bits do. The fourth float is the limit.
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
    if not _load(m, state) or (turning and not rotate(state)):
        return False
    steps = 0
    outcome = _AGAIN
    while outcome == _AGAIN and steps < _MAX_STEPS:
        outcome = int(correction_step(state))
        if outcome == _AGAIN:
            add_correction(state)
        steps += 1
    if outcome != _DONE:
        return False
    return bool(_store(m, state))


@micropython.viper
def _load(m: ptr32, s: ptr32) -> bool:
    """Set X from the floats of m. For an unchanged entry, use the more precise kept value."""
    bits = k = 0
    while k < 9:
        bits = m[k]
        if bits == s[_SEEN + k]:
            s[k] = s[_KEPT + k]
        else:
            shift = 127 - (bits >> 23 & 255)
            if shift < 0:  # It is 2 or more in size, or NaN.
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
