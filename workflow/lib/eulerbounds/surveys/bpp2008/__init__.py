"""The paper's own panel, from the files of Blundell, Pistaferri and Preston (2008)."""
