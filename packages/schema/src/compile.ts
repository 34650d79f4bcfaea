export { bind as compile } from './bind.js';
