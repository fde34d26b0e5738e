package main

import "github.com/toastd/toastd/internal/draw/fonts"

// A child that was started to try a font ends here, and never gets to main.
func init() { fonts.EnableTrials() }
