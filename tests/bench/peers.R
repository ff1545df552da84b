# Times R's fitters. Each line of input, "FITTER SETTING REPEATS FILE", fits the doubles in the file
# and prints the CPU seconds for one fit. The setting is fracdiff's order, or the others' period.
library(fracdiff)
fitters <- list(
  fracdiff = function(y, order) fracdiff(y, nar = order, nma = order),
  auto.arima = function(y, period) forecast::auto.arima(ts(y, frequency = period)),
  forecast = function(y, period) {
    series <- ts(y, frequency = period)
    if (period > 1) {
      forecast::stlf(series, h = 30, method = "arima")
    } else {
      forecast::forecast(forecast::auto.arima(series), h = 30)
    }
  },
  garch = function(y, order) {
    fGarch::garchFit(~ arma(1, 0) + garch(1, 1), y, cond.dist = "std", trace = FALSE)
  },
  airline = function(y, period) arima(y, c(0, 1, 1), list(order = c(0, 1, 1), period = period))
)
input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  words <- strsplit(line, " ")[[1]]
  repeats <- as.integer(words[3])
  path <- paste(words[-(1:3)], collapse = " ")
  series <- readBin(path, "double", file.size(path) / 8)
  fit <- function() suppressWarnings(fitters[[words[1]]](series, as.integer(words[2])))
  taken <- system.time(for (i in seq_len(repeats)) fit(), gcFirst = FALSE)
  cat(sum(taken[1:2]) / repeats, "\n")
  flush(stdout())
}
