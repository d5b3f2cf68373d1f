"""What only the notebooks and programs of earlier releases need."""
