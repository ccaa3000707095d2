export const PRESETS = [
  {
    name: "Turn and stretch",
    start: "rotateZ(45deg) scale3d(1.7, 0.6, 1) rotateZ(-45deg)",
    end: "rotateY(165deg) rotateZ(-45deg) scale3d(1.7, 0.6, 1) rotateZ(45deg)",
    note: "Blending entries crushes the box. The browser tips it over, since it takes a slanted "
      + "stretch for a turn and a shear.",
  },
  {
    name: "Two skews",
    start: "skewY(-55deg)",
    end: "rotateY(20deg) skewY(55deg)",
    note: "The browser takes its turn from the x axis alone, so it turns the box further than it must.",
  },
  {
    name: "Slanted stretch",
    start: "matrix(1.5, 0.67, 0.67, 0.74, 0, 0)",
    end: "matrix(1.5, -0.67, -0.67, 0.74, 0, 0)",
    note: "Neither end is turned at all, so Q stays the identity. The browser finds a turn that "
      + "comes only from its choice of axes.",
  },
  {
    name: "Mirror",
    start: "none",
    end: "matrix3d(1,0,0,0, 0,1,0,0, 0,0,-1,0, 0,0,0,1)",
    note: "A mirror has to pass through a flat shape. The browser shrinks all three axes to a "
      + "point, and spins on the way.",
  },
  {
    name: "Grow from nothing",
    start: "scale3d(0, 0, 0)",
    end: "rotateY(40deg) scale3d(1.3, 1.3, 1.3)",
    note: "The browser cannot decompose a singular matrix, so it jumps at half time.",
  },
  {
    name: "Perspective",
    start: "skewY(45deg) translateX(-45px)",
    end: "perspective(220px) translateX(45px) rotateY(140deg)",
    note: "Both split off the translation and the perspective first. They differ on the skew.",
  },
];
