"""`streamlit run app.py` opens the dashboard."""

from rcsviz.ui.app import main

main()
