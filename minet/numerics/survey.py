"""Moved to minet.survey."""

from minet.survey import checked_network as checked_network
