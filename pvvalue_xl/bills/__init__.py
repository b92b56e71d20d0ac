"""What a kWh is really worth under a tariff, and buying against leasing."""
