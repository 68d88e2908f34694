"""Tariffs, index series and the prices that follow from them."""
