/** One cell of a table: a measured value, or why there is none. */
export interface Figure {
  document: string;
  /** A direction, or what else was measured. */
  measure: string;
  library: string;
  value?: number;
  spread?: number;
  failure?: string;
}

/** What one suite measured in one runtime. */
export interface Run {
  suite: string;
  runtime: string;
  version: string;
  machine: string;
  date: string;
  figures: Figure[];
}
