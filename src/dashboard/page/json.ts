// The server sends that module itself under this name, so that it lies beside the page's others.
export { fromJson } from '../../telemetry/json.js';
