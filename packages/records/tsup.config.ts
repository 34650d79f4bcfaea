import { defineConfig } from 'tsup';
import { shortening } from '../../tsup.config.js';

export default defineConfig(shortening('headers table held wireKeys names cost saved checkedTo'));
