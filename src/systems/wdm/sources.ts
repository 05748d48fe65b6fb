export const LIU = 'Liu, "Packet Scheduling in Optical Switches and Interconnects", 2011';
export const ZHANG_YANG =
  'Zhang and Yang, "WDM Optical Interconnects with Recirculating Buffering and Limited Range Wavelength Conversion", 2006';
export const TIEN_KE =
  'Tien and Ke, "Parallel QoS Scheduling for WDM Optical Interconnection System Using a New Ranked Hopfield Neural Network", 2011';
