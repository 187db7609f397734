export { measurePattern } from '../patterns/check-pattern.js';
