// The papers and books that the catalogue cites.

export const KESLASSY = 'Keslassy, "The Load-Balanced Router", 2004';
export const KESLASSY_CHUANG_MCKEOWN =
  'Keslassy, Chuang and McKeown, "A Load-Balanced Switch with an Arbitrary Number of Linecards", 2004';
export const AREKAPUDI =
  'Arekapudi, "Feasibility Study of Configuration Algorithms for the Switch Fabric of a Load-Balanced Switch with ' +
  'an Arbitrary Number of Linecards", about 2004';
export const CHANG_LEE =
  'Chang and Lee, "Principles, Architectures and Mathematical Theories of High Performance Packet Switches", 2006';
export const IYER = 'Iyer, "Load Balancing and Parallelism for the Internet", chapter 7, 2008';
export const GARCIA =
  'García, Corbal, Cerdà and Valero, "Design and Implementation of High-Performance Memory Systems for Future ' +
  'Packet Buffers", 2003';
export const MUTTER =
  'Mutter, "A Novel Hybrid Memory Architecture for High-Speed Packet Buffers in Network Nodes", 2012';
export const TOWLES_DALLY =
  'Towles and Dally, "Guaranteed Scheduling for Switches With Configuration Overhead", 2003';
export const WU_YEUNG_WANG =
  'Wu, Yeung and Wang, "Improving Scheduling Efficiency for High-Speed Routers with Optical Switch Fabrics", 2006';
export const WU_YEUNG =
  'Wu and Yeung, "Traffic Scheduling in Non-Blocking Optical Packet Switches with Minimum Delay", 2005';
export const LIU_XU_SINGH =
  'Liu, Xu and Singh, "LESS: A Matrix Split and Balance Algorithm for Parallel Circuit (Optical) or Hybrid ' +
  'Data Center Switching and More", 2019';

export const LIANG_QIAO_KESLASSY_LIN = 'Liang, Qiao, Keslassy and Lin, SPECTRA, arXiv:2603.07373, 2026';
export const ROY = 'Roy, "Scheduling and Reconfiguration of Interconnection Network Switches", 2009';
export const LIU = 'Liu, "Packet Scheduling in Optical Switches and Interconnects", 2011';
export const ZHANG_YANG =
  'Zhang and Yang, "WDM Optical Interconnects with Recirculating Buffering and Limited Range ' +
  'Wavelength Conversion", 2006';
export const TIEN_KE =
  'Tien and Ke, "Parallel QoS Scheduling for WDM Optical Interconnection System Using a New Ranked ' +
  'Hopfield Neural Network", 2011';

export const LIU_AND_OTHERS = 'Liu et al., "Scheduling Techniques for Hybrid Circuit/Packet Networks", 2015';

export function describedIn(original: string, description: string): string {
  return `${original}, as described by ${description}`;
}
