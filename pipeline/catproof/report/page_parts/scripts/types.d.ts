// The data that report/content.py gives the page, and the answers of steward/session.py.

type Box = [left: number, top: number, right: number, bottom: number];
type Mark = [at: number, start: number, length: number, box: Box | null];
type Picture = [url: string, width: number, height: number];
type Passage = { top: number; numbers: number[]; texts: string[]; layout: "cells" | "joined" | "lines" };
type Plot = { x: string; y: string; points: number[][]; marked?: number[] };

type DoubtedCell = {
  row: string;
  column: string;
  label: string;
  words: string;
  printed: string;
  published: string | null;
  at: number;
  page: number;
  line: number;
  box: Box | null;
};

type Finding = {
  finding_id: string;
  source: string;
  rule: string;
  severity: string;
  status: string;
  message: string;
  unsafe: boolean;
  is_open: boolean;
  row_count: number;
  series?: string;
  row_id?: string;
  column?: string;
  page?: number;
  line?: number;
  first?: number;
  last?: number;
  printed?: string;
  expected?: string;
  published?: string;
  candidates?: string[];
  marks?: Mark[];
  arithmetic?: string[];
  plot?: string;
  marked?: number[];
  cells?: DoubtedCell[];
  withholdable?: Record<string, string>;
  actions?: string[];
  passage?: string;
  in_table?: string;
  stale?: { label: string | null; old: string; new: string | null };
};

type Cause = {
  id: string;
  title: string;
  rule: string;
  where: string;
  is_one_misprint: boolean;
  findings: string[];
  open: number;
  unsafe: boolean;
};

type Column = {
  header: string | null;
  field: string | null;
  unit: string | null;
  ground: string | null;
  reason: string;
  proposed: string | null;
  as_length: string;
  is_open: boolean;
};

type ChosenColumns = Record<string, { field: string | null; unit: string | null }>;
type Cell = string | { text: string; printed?: string; status?: string; finding?: string | null };
type Product = { id: string; label: string; quality: string; columns: number[]; values: (string | null)[] };
type Row = { lines: [number, number]; cells: Cell[]; box?: Box; products?: Product[] };

type Table = {
  id: string;
  source: string;
  page: number;
  line: number;
  state: string;
  header: string;
  title: string | null;
  series: (string | null)[];
  kind: string | null;
  height: number;
  is_checked: boolean;
  columns: Column[];
  fields: string[];
  rows: Row[];
  findings: string[];
  questions: number;
  offers: { text: string; columns: ChosenColumns }[];
  rulings: string[];
  hints: { skip?: boolean; columns?: object }[];
  twins: string[];
  lacking: string[];
  plots: Plot[];
  passage: string | null;
};

type PageEntry = {
  fate: string;
  title: string;
  text: string;
  line?: number;
  first?: number;
  table?: string;
  may_be_asked?: boolean;
};
type Pages = { first: number; last: number; is_skipped: boolean; entries: PageEntry[] };

type Catalog = {
  source: string;
  file: string;
  error: string;
  maker: string | null;
  rows: Record<string, number>;
  quality: Record<string, number>;
  confirmed_share: number | null;
  open: number;
  signed_off: boolean;
  has_lapsed: boolean;
  completeness: {
    page_count: number;
    fates: Record<string, number>;
    pages: Pages[];
    unpublished_series: { name: string; page: number; line: number; text: string }[];
  };
};

type Change = { id: string; source: string; text: string; steps: string[]; reason: string; is_stale: boolean };
type HeatMap = {
  source: string;
  line: number;
  offset: number;
  rows: number[];
  columns: number[][];
  cells: (number | null)[][];
};
type Rule = { rule: string; statement: string; tested: number; failed: number; untestable: number; findings: number };
type Field = { symbol: string; words: string; unit: string; printed_units: string[]; can_be_withheld: boolean };
type Live = { revision: string; problem: string; behind: string[]; command: string; pictured: string[] };

type Content = {
  figures: {
    rows: Record<string, number>;
    quality: Record<string, number>;
    findings: Record<string, number>;
    confirmed_share: number;
    open_causes: number;
  };
  blocking: string[];
  catalogs: Catalog[];
  causes: Cause[];
  findings: Finding[];
  tables: Table[];
  passages: Record<string, Passage>;
  plots: Record<string, Plot>;
  heat_maps: HeatMap[];
  rules: Rule[];
  changes: Change[];
  choices: { of_columns: string[]; fields: Record<string, Field>; kinds: string[] };
  pictures?: Record<string, Picture>;
  live?: Live;
};

type Effects = { steps: string[]; warnings: string[]; tables: string[]; totals: string[]; findings: string[] };
type Answer = {
  content: Content;
  refused?: string;
  asks?: Effects & { token: string };
  done?: Effects & { changes: string[] };
};

/** What is appended to an element. Nothing is appended for false, null, undefined or "". */
type Child = Node | string | number | false | null | undefined | Child[];

/** A view fills its section for the part of the address after "#". Its keys are by name, with what each does. */
type View = {
  show(target: string): void;
  keys?: Record<string, [meaning: string, action: (event: KeyboardEvent) => void]>;
};
