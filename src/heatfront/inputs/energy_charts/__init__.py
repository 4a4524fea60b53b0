"""Day-ahead prices and national loads from the Energy-Charts API of Fraunhofer ISE."""
