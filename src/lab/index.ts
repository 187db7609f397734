// A plan's devices on this machine. Other parts import it from here.
export { startLab } from './start-lab.js';
