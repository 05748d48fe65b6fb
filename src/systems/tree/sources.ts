export const ROY = 'Roy, "Scheduling and Reconfiguration of Interconnection Network Switches", 2009';
