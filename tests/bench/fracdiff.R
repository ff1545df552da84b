# Times R's fracdiff. It takes the same lines as fit.c, and prints the seconds for one fit.
library(fracdiff)
input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  words <- strsplit(line, " ")[[1]]
  order <- as.integer(words[1])
  repeats <- as.integer(words[3])
  path <- paste(words[-(1:3)], collapse = " ")
  series <- readBin(path, "double", file.size(path) / 8)
  start <- Sys.time()
  for (i in seq_len(repeats)) suppressWarnings(fracdiff(series, nar = order, nma = order))
  cat(as.numeric(Sys.time() - start, units = "secs") / repeats, "\n")
  flush(stdout())
}
