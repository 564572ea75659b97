package store

// These are for the tests outside the package.

var ErrNoDatabase = errNoDatabase
