// The parts of the API's replies that the page reads. openapi.yaml describes them in full.
declare namespace Api {
  type Numbers = (number | null)[];
  type Interval = [number, number];
  type Time = string | number;

  interface Estimate {
    estimate: number | null;
    std_error: number | null;
    interval: Interval | null;
    bootstrap_interval?: Interval | null;
    fixed?: true;
    reason?: string;
  }
  interface Mean {
    intercept?: Estimate;
    slope?: Estimate;
    curvature?: Estimate;
    season?: Record<string, Estimate>;
    regressors?: Record<string, Estimate>;
  }
  interface Test {
    null: string;
    wald_p: number | null;
    lr_p: number | null;
    reject: boolean | null;
  }
  interface Mode {
    parameters: Record<string, number>;
    log_likelihood: number;
  }
  interface Profile {
    d: number[];
    log_likelihood: Numbers;
    intervals: Interval[];
    cutoff: number | null;
  }
  interface Surface {
    x_parameter: string;
    y_parameter: string;
    x: number[];
    y: number[];
    log_likelihood: Numbers[];
  }
  interface Diagnostics {
    acf: Numbers;
    acf_limit: number;
    ljung_box: { p_value: number | null };
    shapiro_wilk?: { p_value: number | null };
    jarque_bera?: { p_value: number | null };
  }
  interface Fit {
    summary: string;
    model: { p: number; q: number; trend: string; method: string; transform?: "log" };
    n: number;
    n_missing: number;
    d_max: number;
    level: number;
    parameters: Record<string, Estimate>;
    mean: Mean;
    sigma2: number | null;
    log_likelihood: number | null;
    aic: number | null;
    bic: number | null;
    tests: Record<"long_memory" | "stationary" | "mean_reverting", Test>;
    modes: Mode[];
    search: { d_max: number; outcome: "accepted" | "rising" | "too_close" | "unit_root" }[];
    warnings: { code: string; message: string }[];
    bootstrap?: { replicates: number };
    profile?: Profile;
    surface?: Surface;
    time?: Time[];
    observed?: Numbers;
    residuals?: Numbers;
    diagnostics?: Diagnostics;
  }
  interface Forecast {
    time?: Time[];
    mean: Numbers;
    lower: Numbers;
    upper: Numbers;
  }
  interface Input {
    format: string;
    layout?: string;
    encoding?: string;
    delimiter?: string;
    decimal?: string;
    rows: number;
    skipped_lines: number;
    inserted_rows: number;
    reversed: boolean;
    time_column?: string;
    time_step?: string;
    numeric_columns?: string[];
    column?: string;
    missing: number;
    trimmed_start: number;
    trimmed_end: number;
    start_time?: Time;
    end_time?: Time;
  }
  /** The reply of /v1/forecast, and that of /v1/fit once it is put in the same shape. */
  interface Analysis {
    fit: Fit;
    input: Input;
    forecast?: Forecast;
  }
  interface Problem {
    status: number;
    code: string;
    detail: string;
    pointer?: string;
    candidates?: string[];
  }
  interface BatchResult {
    name: string;
    fit?: Fit;
    error?: Problem;
  }
}

/** The data to fit: a file, pasted text, or the options of a simulation. */
type Source = { name: string } & ({ file: File } | { text: string } | { simulation: string });

/** One request, with all that is needed to send it again or to write it as a curl line. */
interface Job {
  route: "fit" | "forecast" | "batch";
  source: Source;
  options: URLSearchParams;
}

/** Set by the script page/chart.js. */
declare const Chart: typeof import("chart.js").Chart;
