import { writeReports } from './api.js';

writeReports();
