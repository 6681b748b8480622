"""What all formats share: decoding, scanning, formatting, and writing whole files."""
