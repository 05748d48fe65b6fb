export const TOWLES_DALLY =
  'Towles and Dally, "Guaranteed Scheduling for Switches With Configuration Overhead", 2003';
export const WU_YEUNG_WANG =
  'Wu, Yeung and Wang, "Improving Scheduling Efficiency for High-Speed Routers with Optical Switch Fabrics", 2006';
export const WU_YEUNG =
  'Wu and Yeung, "Traffic Scheduling in Non-Blocking Optical Packet Switches with Minimum Delay", 2005';
export const LIU_XU_SINGH =
  'Liu, Xu and Singh, "LESS: A Matrix Split and Balance Algorithm for Parallel Circuit (Optical) or Hybrid ' +
  'Data Center Switching and More", 2019';

export function describedIn(original: string, description: string): string {
  return `${original}, as described by ${description}`;
}
export const LIANG_QIAO_KESLASSY_LIN = 'Liang, Qiao, Keslassy and Lin, SPECTRA, arXiv:2603.07373, 2026';
