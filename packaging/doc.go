// Package packaging holds the service files, installer and package recipe, and
// tests them as a user gets them: built from a clone, outside the checkout.
package packaging
