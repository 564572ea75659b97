package study

// These are for the tests outside the package.

const AllPackages = allPackages

var Friedman = friedman
var Holm = holm
