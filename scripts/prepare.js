// npm runs this after an install in a clone, and before it packs the repository for an install from git.
import { npm } from './npm.js';

npm(['run', 'build'], { quiet: true });
