# Times R's smooth.spline on one workload: Rscript r_peer.R WORKLOAD FOLDER.
# Reads the folder's raw doubles, writes result.f64 there, and prints the best seconds.
arguments <- commandArgs(trailingOnly = TRUE)
if (arguments[1] == "version") {
  cat(format(getRversion()))
  quit()
}

setwd(arguments[2])
read <- function(name) readBin(name, "double", file.size(name) / 8)
x <- read("x.f64")
y <- read("y.f64")

# With this many knots its default range of smoothing ends far short of the minimum, and its default tol merges sites.
fit <- function() smooth.spline(x, y, all.knots = TRUE, keep.data = FALSE, tol = 1e-9, control.spar = list(low = 0, high = 3))
seconds <- min(replicate(3, system.time(fit())[["elapsed"]]))
writeBin(predict(fit(), read("at.f64"))$y, "result.f64")
cat(seconds)
