// Package compat tests what other programs rely on: that none of it changes,
// and that the manual has all of it.
//
// Each .txt file in testdata lists promises, one a line. An addition to toastd
// passes, and a removal or change fails. Before a release, add the new ones:
//
//	go test ./compat -pin
//
// That never removes a line. To break a promise, delete its line by hand.
package compat
