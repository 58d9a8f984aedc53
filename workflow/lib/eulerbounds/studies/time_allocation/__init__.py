"""Children, parents' time and consumption insurance (Blundell, Pistaferri and Saporta-Eksten)."""
