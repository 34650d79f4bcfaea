import { defineConfig } from 'tsup';
import { shortening } from '../../tsup.config.js';

export default defineConfig(
  shortening(
    'slots byStart building built readers isDone isUsed isOpen finalIndex asMap outer index expansion furthest origin targets',
  ),
);
