package oeis

// These are for the tests outside the package.

const MaxTermDigits = maxTermDigits

var ReadBFile = readBFile
