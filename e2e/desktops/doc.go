// Package desktops tests toastd on the desktops that people use. Each one runs
// inside Xvfb, where the tests take screenshots and make real clicks. Run them
// with `make test-desktops`.
//
// A desktop has a file of its own, which starts it, describes it as a desktop
// value and passes that to the one suite. Desktops are heavy, so no test here
// runs in parallel.
//
// Set TOASTD_SCREENSHOTS to a folder to keep each test's last screenshot.
package desktops
