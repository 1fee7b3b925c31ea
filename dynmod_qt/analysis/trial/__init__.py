"""Judges a trial: each group's rates, applied to one herd under one way of selling, with bootstrap intervals.

The method is that of Lesnoff, Lancelot, Tillard and Faye (2001).
"""
