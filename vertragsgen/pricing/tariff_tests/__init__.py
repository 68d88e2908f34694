"""The test cases that a supplier writes beside a tariff."""
