export const IYER = 'Iyer, "Load Balancing and Parallelism for the Internet", chapter 7, 2008';
export const GARCIA =
  'García, Corbal, Cerdà and Valero, "Design and Implementation of High-Performance Memory Systems for Future ' +
  'Packet Buffers", 2003';
export const MUTTER =
  'Mutter, "A Novel Hybrid Memory Architecture for High-Speed Packet Buffers in Network Nodes", 2012';
