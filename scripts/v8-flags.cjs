// For compilers, linters and test workers, which run for seconds while every core is busy. They
// spend more on inlining, and on waking the collector's threads, than either gives back.
module.exports = ["--max-semi-space-size=64", "--no-turbo-inlining", "--single-threaded-gc"];
