<!-- A second LSP: the transit router swaps label 2001 for 1002. -->
<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
  <mplsInSegmentTable>
    <mplsInSegmentEntry>
      <mplsInSegmentIndex>Ag==</mplsInSegmentIndex>
      <mplsInSegmentInterface>0</mplsInSegmentInterface>
      <mplsInSegmentLabel>2001</mplsInSegmentLabel>
    </mplsInSegmentEntry>
  </mplsInSegmentTable>
  <mplsOutSegmentTable>
    <mplsOutSegmentEntry>
      <mplsOutSegmentIndex>Ag==</mplsOutSegmentIndex>
      <mplsOutSegmentInterface>2</mplsOutSegmentInterface>
      <mplsOutSegmentTopLabel>1002</mplsOutSegmentTopLabel>
    </mplsOutSegmentEntry>
  </mplsOutSegmentTable>
  <mplsXCTable>
    <mplsXCEntry>
      <mplsXCIndex>Ag==</mplsXCIndex>
      <mplsXCInSegmentIndex>Ag==</mplsXCInSegmentIndex>
      <mplsXCOutSegmentIndex>Ag==</mplsXCOutSegmentIndex>
      <mplsXCLspId>AAI=</mplsXCLspId>
      <mplsXCLabelStackIndex>AA==</mplsXCLabelStackIndex>
    </mplsXCEntry>
  </mplsXCTable>
</MPLS-LSR-STD-MIB>
