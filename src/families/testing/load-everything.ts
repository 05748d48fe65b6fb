// Tests in one process call what cannot wait for a family to load. Those in tests/ see the commands load their own.
import { loadEverything } from '../index.js';

await loadEverything();
