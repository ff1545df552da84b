// The simulated examples: the true model as options of /v1/simulate, and the AR order to fit.

export const EXAMPLES = [
  { name: "Stationary", truth: "d = 0.3", p: 0, simulation: "n=500&d=0.3&mean=50&seed=3" },
  { name: "Non-stationary", truth: "d = 1.3", p: 0, simulation: "n=400&d=1.3&mean=100&seed=2" },
  {
    name: "Two modes",
    truth: "d = 0.3, ar1 = 0.3",
    p: 1,
    simulation: "n=200&d=0.3&ar=0.3&mean=10&seed=34",
  },
];
