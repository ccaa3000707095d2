"""The rotation of one step, in viper integers. `_viper.py` explains the constants."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._builtins import const, micropython, ptr32

_MIDDLE = const(1 << 14)
_LOW = const((1 << 15) - 1)
_BIAS_HIGH = const(3 << 13)
_BIAS = const((_BIAS_HIGH << 15) + _MIDDLE)
_DITHER = const(42)
_ANGLE = const(33)
_LIMIT = const(5 << 27)
_LEAST = const(_BIAS - _LIMIT)
_GOLDEN = const(10125)  # The dither advances by 2¹⁴ over the golden ratio.


@micropython.viper
def rotate(s: ptr32) -> bool:
    """X ← X + XW, where I + W is the rotation by v. With θ = |v|, Rodrigues' formula is

        W = (sin θ / θ) [v]× + ((1 − cos θ) / θ²) (vvᵀ − θ²I).

    The correction that follows removes any error in W's symmetric part, so that can be coarse.
    """
    x, y, z = s[_ANGLE], s[_ANGLE + 1], s[_ANGLE + 2]
    hx, lx = (x >> 15) - _BIAS_HIGH, (x & _LOW) - _MIDDLE
    hy, ly = (y >> 15) - _BIAS_HIGH, (y & _LOW) - _MIDDLE
    hz, lz = (z >> 15) - _BIAS_HIGH, (z & _LOW) - _MIDDLE
    # One count can be as few as four units, and would be rounded the same way at every step.
    # So rounding adds a dither in place of ½: a fraction that changes at every step.
    k = _DITHER
    s[k] = dither = (s[k] + _GOLDEN) & (_MIDDLE - 1)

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
