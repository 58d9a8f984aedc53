"""The functions that `eulerbounds` exports."""
