export const KESLASSY = 'Keslassy, "The Load-Balanced Router", 2004';
export const KESLASSY_CHUANG_MCKEOWN =
  'Keslassy, Chuang and McKeown, "A Load-Balanced Switch with an Arbitrary Number of Linecards", 2004';
export const AREKAPUDI =
  'Arekapudi, "Feasibility Study of Configuration Algorithms for the Switch Fabric of a Load-Balanced Switch with ' +
  'an Arbitrary Number of Linecards", about 2004';
export const CHANG_LEE =
  'Chang and Lee, "Principles, Architectures and Mathematical Theories of High Performance Packet Switches", 2006';
