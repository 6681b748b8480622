"""A network and parameters in, a result out. It prints nothing."""
