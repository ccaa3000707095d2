const hilbert = (n) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => `1/${i + j + 1}`).join(" "));

export const PRESETS = [
  {
    name: "Higham and Noferini",
    text: "0.1 0.2 0.3\n0.1 -0.1 0\n0.3 0.2 0.1",
    note: "This is their matrix (5.1), on which the quaternion method takes its main branch.",
  },
  {
    name: "Rotation with drift",
    text: "0.361 0.479 -0.8\n-0.8 0.602 0.001\n0.48 0.639 0.599",
    note: "A is almost orthogonal, so the methods that start from A itself need the fewest steps.",
  },
  {
    name: "Reflection",
    text: "2 1 0\n1 -1 0.5\n0 0.5 3",
    note: "The determinant of A is negative, so Q is a reflection, and H is still positive definite.",
  },
  {
    name: "Singular",
    text: "1 2 0\n2 4 0\n3 1 0",
    note: "A has rank two, so most iterations fail, but the default method and gander still find a Q.",
  },
  {
    name: "Hilbert",
    text: hilbert(6).join("\n"),
    note: "The condition number is 15 million, which hardly slows newton and qdwh, unlike the others.",
  },
  {
    name: "Rectangular",
    text: "1 2\n3 4\n5 6\n7 9",
    note: "Q has the shape of A and orthonormal columns, and H is the smaller square.",
  },
  {
    name: "Complex",
    text: "1+2i 3\n-1i 2-1i",
    note: "Q is unitary, and H is Hermitian, with a real diagonal.",
  },
];
