library(testthat)
library(svfast)

test_check("svfast")
