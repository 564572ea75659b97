package data

// ApplyBounds lets tests give bounds without a file.
var ApplyBounds = Format.applyBounds

// ProblemOf lets tests compare whole shops.
var ProblemOf = problemOf
