package toast

import "context"

// Feature is something that not every desktop can do.
type Feature string

// The features that a [Limitation] can name. Later versions may add more.
const (
	FeatureFullscreen    Feature = "fullscreen"
	FeatureLock          Feature = "lock"
	FeatureIdle          Feature = "idle"
	FeatureKeepScreenOn  Feature = "keep-screen-on"
	FeatureSharpText     Feature = "sharp-text"
	FeatureFocusedOutput Feature = "focused-output"
	FeaturePanels        Feature = "panels"
)

// Limitation is a feature that the daemon's desktop lacks, in words for the user.
type Limitation struct {
	Feature Feature
	// Detail says what happens instead. Fix is empty if nothing can be done.
	Detail, Fix string
}

// Limitations lists what the daemon cannot do on this desktop.
func (c *Client) Limitations(ctx context.Context) ([]Limitation, error) {
	return askList(ctx, c, "GetLimitations", func(f fields) Limitation {
		return Limitation{Feature(field[string](f, "feature")), field[string](f, "detail"), field[string](f, "fix")}
	})
}
