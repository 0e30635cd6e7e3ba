<?xml version="1.0"?>
<problem type="complexity">
  <trs>
    <rules>
      <rule>
        <lhs><funapp><name>a|b</name><arg><var>c</var></arg></funapp></lhs>
        <rhs><var>c</var></rhs>
      </rule>
      <relrules>
        <rule>
          <lhs><funapp><name>c</name></funapp></lhs>
          <rhs><funapp><name>&lt;</name></funapp></rhs>
        </rule>
      </relrules>
    </rules>
    <signature>
      <funcsym><name>a|b</name><arity>1</arity></funcsym>
      <funcsym><name>c</name><arity>0</arity></funcsym>
      <funcsym><name>&lt;</name><arity>0</arity></funcsym>
    </signature>
  </trs>
  <strategy>INNERMOST</strategy>
</problem>
